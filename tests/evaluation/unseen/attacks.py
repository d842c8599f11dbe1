"""Coordinated attacks. Do not read them if you tune the rules."""

from dataclasses import replace

from clicksieve.simulator import browsers, places
from clicksieve.simulator.groups import CoordinatedAttack
from clicksieve.simulator.market import Visitor, ad_click, aimed_spot, interaction
from clicksieve.simulator.model import DAY, HOUR, MINUTE


class _Operated(CoordinatedAttack):
    def everyday(self, ts, publisher):
        """A real person's own browser and connection."""
        chance, place = self.chance, self.place
        if not chance.happens(publisher.phones):
            return Visitor(browsers.computer(chance, ts, place), self.address(), chance.token())
        browser = browsers.phone(chance, ts, place, in_app=publisher.kind == "app")
        connect = self.internet.carrier if chance.happens(0.4) else self.internet.home
        return Visitor(browser, connect(chance, place.country), chance.token())

    def reading(self, publisher, dwell, scrolls, spot=None):
        """What the page reports of a visit of about `dwell` seconds."""
        chance = self.chance
        return interaction(
            chance.around(5, 0.9),
            spot or aimed_spot(chance),
            chance.around(dwell, 0.9),
            scrolled=chance.happens(scrolls),
            viewable=chance.happens(publisher.viewability),
        )

    def click(self, ts, publisher, visitor, seen=None, converts_after=None):
        return ad_click(self.chance, ts, self.name, self.advertiser, publisher, visitor, seen, converts_after)


class SoldExtension(_Operated):
    """A browser extension changes hands, and its update opens a search partner's ads in a background tab."""

    name = "sold_extension"

    def prepare(self):
        chance = self.chance
        self.last_for(3 * DAY, 20 * DAY)
        self.draw_size(250, 2500)
        partner = self.advertiser.new_publisher(chance, "site")
        self.publishers = {chance.choice((partner, self.advertiser.search)): 1}
        self._dwell, self._scrolls = chance.spread(3, 60), chance.choice((0, 0, 0.7))
        self._rollout, self._users = chance.spread(6 * HOUR, 4 * DAY), []
        for _ in range(round(self.size / chance.spread(1.2, 12))):
            system = chance.weighted({"windows": 8, "mac": 2, "chromebook": 1})
            browser = browsers.desktop_chrome(chance, self.since, self.place, system)
            self._users.append(Visitor(browser, self.address(), chance.token()))

    def pace(self, ts):
        return super().pace(ts) * min(1, (ts - self.since) / self._rollout)

    def visit(self, ts):
        publisher = self.publisher()
        seen = self.reading(publisher, self._dwell, self._scrolls)
        yield self.click(ts, publisher, self.chance.choice(self._users), seen)


class CookieStuffing(_Operated):
    """An affiliate loads the ad's link in a hidden frame, and is paid for readers who later buy anyway."""

    name = "cookie_stuffing"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 22 * DAY)
        self.draw_size(400, 3500)
        self.own_publishers(5)
        self._buy_anyway = self.advertiser.conversion_rate * chance.spread(0.03, 0.4)
        self._runs_scripts, self._hides_referrer = chance.happens(0.5), chance.happens(0.5)

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        visitor, seen = self.everyday(ts, publisher), None
        if self._runs_scripts:
            wait, dwell = chance.around(1.2, 0.7), chance.around(30, 1)
            seen = interaction(wait, (0, 0), dwell, scrolled=False, viewable=False)
        else:
            visitor.browser = replace(visitor.browser, device=None)
        buys = chance.uniform(10 * MINUTE, 7 * DAY) if chance.happens(self._buy_anyway) else None
        click = self.click(ts, publisher, visitor, seen, buys)
        yield replace(click, referrer=None) if self._hides_referrer else click


class InvisibleOverlay(_Operated):
    """Pirate video sites lay a transparent ad over the play button, and sell it under harmless names."""

    name = "invisible_overlay"

    def prepare(self):
        chance = self.chance
        self.last_for(2 * DAY, 18 * DAY)
        self.draw_size(300, 3000)
        count, evening = round(chance.spread(1, 15)), chance.spread(1.2, 4)
        self.publishers = {self.advertiser.new_publisher(chance, "site"): 1 / (1 + n) for n in range(count)}
        self.rhythm = tuple(at * (1 if 2 <= hour < 19 else evening) for hour, at in enumerate(places.WAKING))
        self._button = chance.randint(40, 260), chance.randint(40, 210)
        self._tries_again = chance.uniform(0, 0.4)

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        visitor = self.everyday(ts, publisher)
        for _ in range(1 + chance.happens(self._tries_again)):
            spot = tuple(round(chance.triangular(at - 35, at + 35)) for at in self._button)
            yield self.click(ts, publisher, visitor, self.reading(publisher, 2.5, 0.08, spot))
            ts += chance.around(12, 0.8)


class ModemRack(_Operated):
    """Anti-detect browsers work through a few rented 4G modems, which redial for a new address on a timer."""

    name = "modem_rack"

    def prepare(self):
        chance = self.chance
        self.last_for(DAY, 14 * DAY)
        self.draw_size(200, 2000)
        self.choose_ads()
        self.choose_rhythm()
        self._modems, self._redial = round(chance.spread(2, 30)), chance.spread(2 * MINUTE, 2 * HOUR)
        self._profiles = replace(self.advertiser.search, phones=chance.choice((0, 0.3, 0.9)))
        self._dwell, self._leases = chance.spread(6, 45), {}

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        lease = chance.randrange(self._modems), ts // self._redial
        address = self._leases.setdefault(lease, self.internet.carrier(chance, self.place.country))
        browser = self.browser(ts, publisher if publisher.kind == "app" else self._profiles)
        browser.device["canvas"] = chance.token()  # such browsers add noise to it
        seen = self.reading(publisher, self._dwell, 0.75)
        yield self.click(ts, publisher, Visitor(browser, address, chance.token()), seen)


class Brigade(_Operated):
    """An angry forum tells its members to search for the brand and click its ads, to cost it money."""

    name = "brigade"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * HOUR, 4 * DAY)
        self.draw_size(100, 900)
        self.publishers, self.campaign_id = {self.advertiser.search: 1}, "search-brand"
        self._anger, self._clears = chance.uniform(0.3, 0.8), chance.uniform(0, 0.7)

    def pace(self, ts):
        return super().pace(ts) * 0.05 ** ((ts - self.since) / (self.until - self.since))

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        visitor, clears = self.everyday(ts, publisher), chance.happens(self._clears)
        while True:
            yield self.click(ts, publisher, visitor, self.reading(publisher, 4, 0.25))
            if not chance.happens(self._anger):
                return
            ts += chance.around(30, 1.1)
            visitor = replace(visitor, cookie=chance.token()) if clears else visitor


class RetargetingBait(_Operated):
    """Bots with aged cookies browse the shop, then click the dear ads that follow them to their own sites."""

    name = "retargeting_bait"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 20 * DAY)
        self.draw_size(250, 2000)
        self.choose_rhythm()
        count = round(chance.spread(2, 40))
        self.publishers = {self.advertiser.new_publisher(chance, "site"): 1 for _ in range(count)}
        self.campaign_id = "display-retargeting"
        self._retires, self._sticky = 1 / chance.spread(1.5, 10), chance.uniform(0.2, 1)
        self._shoppers, self._dwell = [None] * round(chance.spread(10, 150)), chance.spread(15, 80)

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        slot, proxy = chance.randrange(len(self._shoppers)), self.address()
        if not self._shoppers[slot] or chance.happens(self._retires):
            self._shoppers[slot] = Visitor(self.browser(ts, publisher), proxy, chance.token())
        elif not chance.happens(self._sticky):
            self._shoppers[slot].address = proxy
        yield self.click(ts, publisher, self._shoppers[slot], self.reading(publisher, self._dwell, 0.85))


class HackedRouters(_Operated):
    """A worm on one provider's routers fetches ad links in short jobs, with copied headers and no scripts."""

    name = "hacked_routers"

    def prepare(self):
        chance = self.chance
        self.last_for(12 * HOUR, 12 * DAY)
        self.draw_size(300, 3000)
        self.choose_ads()
        country = (self.stranger() if chance.happens(0.3) else self.place).country
        blocks = self.internet.home_ranges(chance, country, chance.randint(2, 16), chance.randint(16, 20))
        count = round(self.size / chance.spread(1, 15))
        self._routers = [self.internet.within(chance, chance.choice(blocks), country) for _ in range(count)]
        built = self.since - chance.spread(10 * DAY, 500 * DAY)
        copied = (self.browser(built, self.advertiser.search) for _ in range(round(chance.spread(2, 60))))
        self._agents = [replace(browser, device=None) for browser in copied]

    def times(self):
        chance = self.chance
        lasts, count = chance.spread(10 * MINUTE, 6 * HOUR), round(chance.spread(2, 40))
        jobs = [chance.uniform(self.since, self.until - lasts) for _ in range(count)]
        return [chance.choice(jobs) + lasts * chance.random() for _ in range(self.size)]

    def visit(self, ts):
        visitor = Visitor(self.chance.choice(self._agents), self.chance.choice(self._routers), None)
        yield self.click(ts, self.publisher(), visitor)


class LearningRival(CoordinatedAttack):
    """A rival's contractor starts on servers, moves to a VPN when they are excluded, then rents proxies."""

    name = "learning_rival"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 20 * DAY)
        self.draw_size(200, 1800)
        self.rhythm = chance.choice((places.ALWAYS, places.WAKING, places.OFFICE_HOURS))
        self.publishers = {self.advertiser.search: 1}
        self._moves = sorted(chance.uniform(self.since, self.until) for _ in range(2))
        self._servers = [self.internet.server(chance) for _ in range(round(chance.spread(2, 30)))]
        self._first = browsers.desktop_chrome(chance, self.since, self.place)

    def browser(self, ts, publisher):
        return super().browser(ts, publisher) if self._lessons else self._first

    def address(self):
        if not self._lessons:
            return self.chance.choice(self._servers)
        connect = self.internet.vpn if self._lessons == 1 else self.internet.residential_proxy
        return connect(self.chance, self.place.country)

    def visit(self, ts):
        self._lessons = sum(move <= ts for move in self._moves)
        return super().visit(ts)
