"""The system account that the embedded server runs as. PostgreSQL refuses to run as root."""

import fcntl
import os
import pwd
import shutil
import stat
import struct
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from clicksieve.common.errors import ClicksieveError

SERVICE_ACCOUNT = "clicksieve"

# Linux keeps a POSIX ACL in this attribute: a version, then (tag, permissions, id) entries in tag order.
_ACL = "system.posix_acl_access"
_ACL_HEADER = struct.pack("<I", 2)
_ACL_ENTRY = struct.Struct("<HHI")
_OWNER, _USER, _GROUP, _MASK, _OTHER = 0x01, 0x02, 0x04, 0x10, 0x20
_NO_ID = 0xFFFFFFFF


@dataclass(frozen=True)
class Account:
    uid: int
    gid: int

    @property
    def is_ours(self) -> bool:
        return self.uid == os.geteuid()

    def run(self, arguments: list[str]) -> subprocess.CompletedProcess[str]:
        """Run a program as this account, in a session of its own so that Ctrl-C does not reach it."""
        return subprocess.run(
            arguments,
            user=None if self.is_ours else self.uid,
            group=None if self.is_ours else self.gid,
            extra_groups=None if self.is_ours else [],
            env={"PATH": os.defpath, "LC_ALL": "C"},
            cwd="/",
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            start_new_session=True,
            check=False,
        )

    def make_private_folder(self, path: Path) -> None:
        """Create a folder that only this account can enter, or check that an existing one is such."""
        path.mkdir(mode=0o700, exist_ok=True)
        status = path.lstat()
        if not stat.S_ISDIR(status.st_mode) or status.st_uid not in (self.uid, os.geteuid()):
            raise ClicksieveError(f"{path} belongs to another user. Remove it, or change CLICKSIEVE_HOME.")
        path.chmod(0o700)
        self.give(path)

    def give(self, path: Path) -> None:
        if not self.is_ours:
            os.chown(path, self.uid, self.gid, follow_symlinks=False)

    def let_reach(self, folder: Path) -> None:
        """Let this account pass through, but not list, each closed folder down to `folder`."""
        if not self.is_ours:
            for step in [*reversed(folder.parents), folder]:
                self._allow(step, stat.S_IXOTH)

    def let_read(self, folder: Path) -> None:
        """Let this account run the programs under `folder`, even if a strict umask installed them."""
        self.let_reach(folder)
        if not self.is_ours and not folder.stat().st_mode & stat.S_IROTH:
            for path in [folder, *folder.rglob("*")]:
                self._allow(path, stat.S_IROTH | stat.S_IXOTH)

    def _allow(self, path: Path, permissions: int) -> None:
        status = path.stat()
        if status.st_uid == self.uid or status.st_mode & permissions == permissions:
            return
        if not _add_to_acl(path, self.uid, permissions):
            path.chmod(status.st_mode | permissions)
            print(f"Opened {path} to other users (o+x): the database server must reach it.", file=sys.stderr)


def server_account(folder: Path) -> Account:
    """Ourselves; for root, whoever owns the server's folder, or else a system account made for it."""
    if os.geteuid() != 0:
        return Account(os.geteuid(), os.getegid())
    if folder.exists() and (status := folder.stat()).st_uid != 0:
        return Account(status.st_uid, status.st_gid)
    entry = _service_account()
    return Account(entry.pw_uid, entry.pw_gid)


def _service_account() -> pwd.struct_passwd:
    useradd = shutil.which("useradd", path="/usr/sbin:/sbin:/usr/bin")
    options = ["--system", "--user-group", "--no-create-home", "--shell", "/usr/sbin/nologin"]
    if useradd is not None:
        with Path(useradd).open("rb") as turn:
            # Two useradds at once can both succeed, and the second gives the account another uid.
            fcntl.flock(turn, fcntl.LOCK_EX)
            if _existing_account() is None:
                subprocess.run([useradd, *options, SERVICE_ACCOUNT], capture_output=True, check=False)
    if entry := _existing_account():
        return entry
    raise ClicksieveError(
        f"PostgreSQL will not run as root, and the account `{SERVICE_ACCOUNT}` could not be made for it. "
        "Create that account, run as another user, or pass --database-url."
    )


def _existing_account() -> pwd.struct_passwd | None:
    with suppress(KeyError):
        return pwd.getpwnam(SERVICE_ACCOUNT)
    return None


def _add_to_acl(path: Path, uid: int, permissions: int) -> bool:
    """Grant `permissions` to one user alone. False where the file system has no ACLs."""
    if sys.platform != "linux":
        return False
    mode = path.stat().st_mode
    entries = {(_OWNER, _NO_ID): mode >> 6 & 7, (_GROUP, _NO_ID): mode >> 3 & 7, (_OTHER, _NO_ID): mode & 7}
    with suppress(OSError):
        stored = _ACL_ENTRY.iter_unpack(os.getxattr(path, _ACL)[len(_ACL_HEADER) :])
        entries = {(tag, who): allowed for tag, allowed, who in stored}
    entries[_USER, uid] = entries.get((_USER, uid), 0) | permissions
    entries[_MASK, _NO_ID] = mode >> 3 & 7 | permissions
    packed = b"".join(_ACL_ENTRY.pack(tag, allowed, who) for (tag, who), allowed in sorted(entries.items()))
    try:
        os.setxattr(path, _ACL, _ACL_HEADER + packed)
    except OSError:
        return False
    return True
