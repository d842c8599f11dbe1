"""Coordinated attacks in which the same real devices come back."""

from dataclasses import replace
from itertools import accumulate

from clicksieve.simulator import browsers, places
from clicksieve.simulator.groups import CoordinatedAttack
from clicksieve.simulator.market import Visitor, ad_click, aimed_spot, interaction
from clicksieve.simulator.model import DAY


class _Members(CoordinatedAttack):
    """The same members come back, some far more often than others."""

    def enrol(self, count, member):
        self._members = [member() for _ in range(max(2, round(count)))]
        self._zeal = list(accumulate(self.chance.around(1, 0.7) for _ in self._members))

    def member(self):
        return self.chance.choices(self._members, cum_weights=self._zeal)[0]

    def arrival(self):
        """The publisher and the visitor of one click."""
        return self.publisher(), self.member()

    def dwell(self):
        return self.chance.around(20, 1.1)

    def visit(self, ts):
        chance = self.chance
        publisher, visitor = self.arrival()
        seen = interaction(
            chance.around(5, 0.9),
            aimed_spot(chance),
            self.dwell(),
            scrolled=chance.happens(0.65),
            viewable=chance.happens(publisher.viewability),
        )
        yield ad_click(chance, ts, self.name, self.advertiser, publisher, visitor, seen)


class PhoneFarm(_Members):
    """Shifts of workers tap racks of cheap Androids, which get a new mobile address and cookie each time."""

    name = "phone_farm"

    def prepare(self):
        chance = self.chance
        self.last_for(2 * DAY, 14 * DAY)
        self.draw_size(300, 2500)
        self.rhythm = chance.choice((places.TWO_SHIFTS, places.OFFICE_HOURS))
        if chance.happens(0.5):
            self.own_publishers(6)
        else:
            self.publishers = {list(self.publishers)[1]: 1}
        models = chance.sample(browsers.CHEAP_ANDROIDS, chance.randint(1, 4))
        self._pool = [
            address
            for _ in range(round(chance.spread(2, 30)))
            for address in self.internet.gateway_pool(chance, self.place.country, chance.randint(20, 200))
        ]
        in_app = self.publisher().kind != "site"
        self.enrol(
            chance.spread(20, 400),
            lambda: browsers.android(
                chance, self.since, self.place, in_app=in_app, model=chance.choice(models)
            ),
        )

    def arrival(self):
        return self.publisher(), Visitor(self.member(), self.chance.choice(self._pool), self.chance.token())


class InfectedPhones(_Members):
    """A library hidden in several apps clicks from their users' own phones, mostly while they charge."""

    name = "infected_phones"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 16 * DAY)
        self.draw_size(400, 3000)
        known = [publisher for publisher in self.publishers if publisher.kind == "app"]
        apps = chance.sample(known, min(len(known), chance.randint(1, 5)))
        apps += [self.advertiser.new_publisher(chance, "app") for _ in range(chance.randint(1, 8))]
        self.publishers = {app: chance.around(1, 0.8) for app in apps}
        night = chance.spread(1.5, 8)
        self.rhythm = tuple(night if hour < 7 or hour > 21 else 1 for hour in range(24))
        self.enrol(self.size / chance.spread(1.5, 8), self._phone)

    def _phone(self):
        browser = browsers.android(self.chance, self.since, self.place, in_app=True)
        return self.publisher(), Visitor(browser, self.address(), self.chance.token())

    def arrival(self):
        app, visitor = self.member()
        if self.chance.happens(0.2):
            visitor = replace(visitor, address=self.internet.carrier(self.chance, self.place.country))
        return app, visitor


class PaidToClick(_Members):
    """Real people are paid to click on a ring of sites most days, and to stay until a timer runs out."""

    name = "paid_to_click"

    def prepare(self):
        chance = self.chance
        self.last_for(5 * DAY, 20 * DAY)
        self.draw_size(300, 2500)
        self.publishers = {
            self.advertiser.new_publisher(chance, "site"): chance.around(1, 0.5)
            for _ in range(round(chance.spread(3, 25)))
        }
        self._timer, self._abroad = chance.choice((10, 15, 30, 60)), chance.uniform(0, 0.7)
        days = (self.until - self.since) / DAY
        self.enrol(self.size / days / chance.spread(0.3, 2), self._worker)

    def _worker(self):
        chance = self.chance
        place = chance.choice(places.LOW_COST) if chance.happens(self._abroad) else self.place
        browser = (browsers.phone if chance.happens(0.6) else browsers.computer)(chance, self.since, place)
        return Visitor(browser, self.internet.home(chance, place.country), chance.token())

    def dwell(self):
        return self._timer + self.chance.around(5, 1)


class VpnRival(_Members):
    """A rival's staff click the search ads at work, each time with a new cookie and VPN exit."""

    name = "vpn_rival"

    def prepare(self):
        chance = self.chance
        self.last_for(5 * DAY, 22 * DAY)
        self.draw_size(100, 900)
        self.rhythm, self.publishers = places.OFFICE_HOURS, {self.advertiser.search: 1}
        self._office = self.internet.office(chance, self.place.country)
        self._forgets = chance.uniform(0, 0.1)
        self.enrol(chance.spread(2, 15), lambda: browsers.computer(chance, self.since, self.place))

    def pace(self, ts):
        return super().pace(ts) * (places.local_time(self.place, ts).weekday() < 5)

    def arrival(self):
        chance = self.chance
        address = (
            self._office if chance.happens(self._forgets) else self.internet.vpn(chance, self.place.country)
        )
        return self.publisher(), Visitor(self.member(), address, chance.token())

    def dwell(self):
        return self.chance.around(8, 1)
