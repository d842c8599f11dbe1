"""One Apprise URL: checking it, naming it without its secret, and sending to it."""

import logging
import re
from urllib.parse import unquote

import apprise
from apprise import AppriseResult, NotifyFormat, NotifyType

from clicksieve.alerts.message import Message
from clicksieve.common.errors import ClicksieveError
from clicksieve.common.unicode import UNSTORABLE

LONGEST_URL = 4000
TIMEOUT_SECONDS = 30
# These would have the sender read a file of its own machine for whoever adds a URL.
_FILE_OPTIONS = {"template", "keyfile", "subfile", "pgpkey", "pgppub", "pgpprv"}
# These carry text as it is, or escape it. A chat service may find markup even in what it calls plain text.
_LITERAL_SERVICES = {"E-Mail", "JSON", "XML", "Form"}
_LOOKALIKES = str.maketrans("<>[]*`~|", "‹›⟦⟧∗ˋ∼¦")
_MENTION_OR_LINK = re.compile(r"@|:(?=\S)|\.(?=[^\W\d_]{2})|(?<!\w)[_#]")
_WORD_JOINER = "\u2060"

# Their lines repeat the URL. Apprise's warnings are still made, for `_failure` to read.
for _logger in map(logging.getLogger, ("apprise", "urllib3")):
    _logger.setLevel(logging.WARNING)
    _logger.propagate = False


class Service:
    def __init__(self, url: str) -> None:
        """No error repeats `url`."""
        if len(url) > LONGEST_URL or UNSTORABLE.search(url) or re.search(r"[\r\n]", url):
            raise ClicksieveError(f"Give one URL, on one line of {LONGEST_URL:,} characters at most.")
        options = {unquote(key).strip(" +").lower() for key in re.findall(r"[?&;]([^=?&;]*)", url)}
        if files := options & _FILE_OPTIONS:
            raise ClicksieveError(f"An alert's URL may not name a file. Leave out {min(files)}=.")
        plugin = apprise.Apprise.instantiate(url)
        if plugin is None and (web := re.match(r"http(s?)://", url)):
            raise ClicksieveError(
                "That address is of no service that is known. To have a plain webhook called with JSON, "
                f"write json{web[1]}:// in place of {web[0]}."
            )
        if plugin is None:
            raise ClicksieveError(
                "Apprise cannot read that URL. Write it like mailtos://USER:PASSWORD@HOST?to=ADDRESS, "
                "tgram://TOKEN/CHAT, or jsons://HOST/PATH for a webhook, or paste a Slack or Teams webhook's "
                "address. Percent-encode special characters in a password."
            )
        self._plugin = plugin

    @property
    def shown(self) -> str:
        """Apprise's own masked URL is not used: it keeps a webhook's path and headers, and a topic's name."""
        name, host = str(self._plugin.service_name), self._plugin.host or ""
        if name == "E-Mail":
            return f"{name} to {', '.join(address for _, address in vars(self._plugin)['targets'])}"[:400]
        # Only the domain, because some webhooks have their secret in a subdomain.
        domain = re.search(r"^[\d.]{7,15}$|^localhost$|[\w-]+\.([a-z]{2,3}\.[a-z]{2}|[a-z]{2,10})$", host)
        is_public = domain and host in self._plugin.url(privacy=True)  # type: ignore[no-untyped-call]
        return f"{name} at {domain[0]}" if domain and is_public else name

    def send(self, message: Message) -> str | None:
        """What went wrong, in words of our own; None if it was delivered."""
        quote = str if str(self._plugin.service_name) in _LITERAL_SERVICES else _inert
        title = message.title(quote)
        # A service without titles gets the title at the top of the body.
        room = self._plugin.body_maxlen - (0 if self._plugin.title_maxlen else len(title) + 2)
        with apprise.Apprise(self._plugin).notify(
            message.body(quote, max(room, 80)),
            title,
            NotifyType.WARNING if message.is_warning else NotifyType.INFO,
            body_format=NotifyFormat.TEXT,
            timeout=TIMEOUT_SECONDS,
        ) as result:
            return None if result else _failure(result)


def _inert(text: str) -> str:
    """Reads the same, but can neither format, link nor mention anybody."""
    return _MENTION_OR_LINK.sub(rf"\g<0>{_WORD_JOINER}", text.translate(_LOOKALIKES))


def _failure(result: AppriseResult) -> str:
    said = " ".join(entry.message for entry in result.logs())
    if status := re.search(r"error=([1-5]\d\d)\b", said):
        fix = "Check the URL." if status[1] < "500" and status[1] != "429" else "It may be down or busy."
        return f"The service answered with HTTP status {status[1]}. {fix}"
    if result.timeout_count:
        return f"The service did not answer within {TIMEOUT_SECONDS} seconds."
    return (
        "The service could not be reached, or refused the message. Check the URL's host, port and login, "
        "and that its scheme ends in s only if the service speaks TLS."
    )
