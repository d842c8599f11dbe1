"""Honest crowds: what an advertiser's real customers do on an odd day."""

from dataclasses import replace

from clicksieve.simulator import browsers, places
from clicksieve.simulator.groups import HonestCrowd
from clicksieve.simulator.model import DAY, HOUR, MINUTE
from tests.evaluation.varied.schedule import each_day_at, start_at


class TicketDrop(HonestCrowd):
    """A sale opens on the hour, and impatient buyers come back through the search ad again and again."""

    name = "ticket_drop"

    def prepare(self):
        chance = self.chance
        start_at(self, chance.choice((0, 9, 10, 12, 18)), chance.spread(10 * MINUTE, 2 * HOUR))
        self.draw_size(150, 1000)
        self.publishers, self.campaign_id = {self.advertiser.search: 1}, "search-seasonal"
        self._retries = chance.uniform(0.2, 0.6)

    def times(self):
        return [self.since + self.chance.expovariate(4 / (self.until - self.since)) for _ in range(self.size)]

    def visit(self, ts):
        publisher = self.publisher()
        visitor = self.visitor(ts, publisher)
        yield from self.people.visit(ts, publisher, visitor, 1)
        while self.chance.happens(self._retries):
            ts += self.chance.around(45, 0.9)
            yield from self.people.visit(ts, publisher, visitor, 1)


class Stadium(HonestCrowd):
    """On match evenings a sponsor's offer is on the screens, and phones answer through the venue's Wi-Fi."""

    name = "stadium"

    def prepare(self):
        chance, country = self.chance, self.place.country
        self.last_for(2 * DAY, 16 * DAY)
        self.draw_size(150, 1000)
        self.publishers = {replace(self.advertiser.search, phones=1): 1}
        evenings = each_day_at(self, chance.uniform(15, 20))
        self._matches = chance.sample(evenings, min(len(evenings), chance.randint(1, 4)))
        [block] = self.internet.home_ranges(chance, country, 1, chance.randint(24, 28))
        self._exits = [
            self.internet.within(chance, block, country) for _ in range(round(chance.spread(2, 40)))
        ]
        self._on_wifi = chance.uniform(0.3, 0.8)

    def times(self):
        chance = self.chance
        return [
            chance.choice(self._matches)
            + (chance.gauss(HOUR, 4 * MINUTE) if chance.happens(0.5) else chance.uniform(0, 2.5 * HOUR))
            for _ in range(self.size)
        ]

    def visitor(self, ts, publisher):
        chance = self.chance
        on_wifi = chance.happens(self._on_wifi)
        address = chance.choice(self._exits) if on_wifi else self.internet.carrier(chance, self.place.country)
        return replace(super().visitor(ts, publisher), address=address)


class Storm(HonestCrowd):
    """After a storm one town searches for help day and night, from a few ranges or on mobile data."""

    name = "storm"

    def prepare(self):
        chance = self.chance
        self.last_for(8 * HOUR, 4 * DAY)
        self.draw_size(200, 1500)
        self.rhythm = tuple(hour + 0.7 for hour in places.WAKING)
        self.publishers = {replace(self.advertiser.search, phones=0.85): 1}
        count, prefix = chance.randint(2, 10), chance.randint(18, 22)
        self._town = self.internet.home_ranges(chance, self.place.country, count, prefix)
        self._without_power = chance.uniform(0.1, 0.6)

    def pace(self, ts):
        return super().pace(ts) * (1.2 - (ts - self.since) / (self.until - self.since))

    def visitor(self, ts, publisher):
        chance, country, visitor = self.chance, self.place.country, super().visitor(ts, publisher)
        if visitor.browser.is_phone and chance.happens(self._without_power):
            return replace(visitor, address=self.internet.carrier(chance, country))
        return replace(visitor, address=self.internet.within(chance, chance.choice(self._town), country))


class DailyPush(HonestCrowd):
    """An app notifies its users at the same minute each day, and they meet the ad as they open it."""

    name = "daily_push"

    def prepare(self):
        chance = self.chance
        self.stay()
        self.draw_size(300, 1500)
        self.new_publisher(chance.uniform(0.7, 1.2), "app")
        self._hour, self._delay = chance.choice((6, 7, 8, 12, 17, 20)), chance.spread(2 * MINUTE, 30 * MINUTE)
        self._readers = []

    def times(self):
        days = each_day_at(self, self._hour)
        return [self.chance.choice(days) + self.chance.around(self._delay, 1.2) for _ in range(self.size)]

    def visitor(self, ts, publisher):
        if self._readers and self.chance.happens(0.2):
            return self.chance.choice(self._readers)
        self._readers.append(super().visitor(ts, publisher))
        return self._readers[-1]


class CloudProxy(HonestCrowd):
    """Staff take up an employer's discount on managed laptops, all behind a cloud security proxy."""

    name = "cloud_proxy"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 14 * DAY)
        self.draw_size(120, 800)
        self.rhythm, self.publishers = places.OFFICE_HOURS, {self.advertiser.search: 1}
        subnets = [self.internet.hosting_subnet(chance) for _ in range(chance.randint(1, 3))]
        self._exits = [
            self.internet.server(chance, chance.choice(subnets)) for _ in range(round(chance.spread(4, 80)))
        ]
        version, edge = browsers.chrome_version(self.since, chance.randint(0, 2)), chance.happens(0.6)
        self._laptops = [
            browsers.desktop_chrome(chance, self.since, self.place, version=version, edge=edge)
            for _ in range(chance.randint(3, 12))
        ]

    def pace(self, ts):
        return super().pace(ts) * (places.local_time(self.place, ts).weekday() < 5)

    def visitor(self, ts, publisher):
        browser, address = self.chance.choice(self._laptops), self.chance.choice(self._exits)
        return replace(super().visitor(ts, publisher), browser=browser, address=address)


class Influencer(HonestCrowd):
    """A creator's promoted post brings waves of followers, nearly all in one app's browser on iPhones."""

    name = "influencer"

    def prepare(self):
        chance = self.chance
        self.last_for(6 * HOUR, 4 * DAY)
        self.draw_size(300, 2000)
        self.publishers, self.campaign_id = {list(self.publishers)[1]: 1}, "social-creator"
        self._posts = [
            self.since,
            *(chance.uniform(self.since, self.until) for _ in range(chance.randint(0, 3))),
        ]
        self._fades, self._iphones = chance.spread(30 * MINUTE, 6 * HOUR), chance.uniform(0.7, 0.95)

    def pace(self, ts):
        return super().pace(ts) * sum(
            0.5 ** ((ts - post) / self._fades) for post in self._posts if post <= ts
        )

    def visitor(self, ts, publisher):
        visitor = super().visitor(ts, publisher)
        if not self.chance.happens(self._iphones):
            return visitor
        while True:
            browser = browsers.iphone(self.chance, ts, self.place, in_app=True)
            if "Instagram" in browser.user_agent:
                return replace(visitor, browser=browser)


class Holidaymakers(HonestCrowd):
    """In the school holidays customers click from the hotels of one foreign resort, in their own language."""

    name = "holidaymakers"

    def prepare(self):
        chance = self.chance
        self.last_for(5 * DAY, 16 * DAY)
        self.draw_size(120, 700)
        self._home, self.place = self.place, self.stranger()
        country = self.place.country
        resort = self.internet.home_ranges(chance, country, chance.randint(1, 4), chance.randint(18, 22))
        self._hotels = [
            self.internet.within(chance, chance.choice(resort), country)
            for _ in range(round(chance.spread(10, 150)))
        ]

    def visitor(self, ts, publisher):
        chance = self.chance
        place = replace(self._home, zone=self.place.zone) if chance.happens(0.85) else self._home
        if chance.happens(max(0.85, publisher.phones)):
            browser = browsers.phone(chance, ts, place, in_app=publisher.kind in ("app", "social"))
        else:
            browser = browsers.computer(chance, ts, place)
        roaming = browser.is_phone and chance.happens(0.3)  # such traffic leaves through the home carrier
        address = (
            self.internet.carrier(chance, self._home.country) if roaming else chance.choice(self._hotels)
        )
        return replace(super().visitor(ts, publisher), browser=browser, address=address)
