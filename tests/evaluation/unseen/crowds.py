"""Honest crowds. Do not read them if you tune the rules."""

from dataclasses import replace

from clicksieve.simulator import browsers, places
from clicksieve.simulator.groups import HonestCrowd
from clicksieve.simulator.model import DAY, HOUR, MINUTE
from tests.evaluation.varied.schedule import each_day_at, start_at


class DealThread(HonestCrowd):
    """A bargain forum passes round the ad's own link, and some try its code again with a clean cookie."""

    name = "deal_thread"

    def prepare(self):
        chance = self.chance
        start_at(self, chance.uniform(6, 23), chance.spread(HOUR, DAY))
        self.draw_size(150, 1500)
        site = chance.choice([publisher for publisher in self.publishers if publisher.kind == "site"])
        self.publishers = {replace(site, quality=chance.uniform(0.9, 2), accidents=0.01): 1}
        self.campaign_id, self._retries = "display-seasonal", chance.uniform(0.05, 0.3)

    def pace(self, ts):
        """It climbs the front page, and stops dead when the code is withdrawn."""
        return super().pace(ts) * min(1, 3 * (ts - self.since) / (self.until - self.since))

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        visitor = self.visitor(ts, publisher)
        yield from self.people.visit(ts, publisher, visitor, 1)
        if chance.happens(self._retries):
            again = replace(visitor, cookie=chance.token())
            yield from self.people.visit(ts + chance.around(4 * MINUTE, 0.9), publisher, again, 1)


class Deadline(HonestCrowd):
    """Enrolment closes at midnight, and those who put it off arrive ever faster until then."""

    name = "deadline"

    def prepare(self):
        chance = self.chance
        self.last_for(2 * DAY, 7 * DAY)
        self.until = each_day_at(self, 0)[-1]
        self.draw_size(200, 1800)
        self.publishers = {replace(self.advertiser.search, phones=chance.uniform(0.25, 0.6)): 1}
        self._doubles = chance.spread(3 * HOUR, 2 * DAY)

    def pace(self, ts):
        return super().pace(ts) * 0.5 ** ((self.until - ts) / self._doubles)


class ProductRecall(HonestCrowd):
    """Owners get a recall notice in batches, reach the help page through the brand's ad, and seldom buy."""

    name = "product_recall"

    def prepare(self):
        chance = self.chance
        self.last_for(DAY, 6 * DAY)
        self.draw_size(150, 1500)
        self.publishers = {replace(self.advertiser.search, quality=chance.spread(0.2, 0.9)): 1}
        self.campaign_id = "search-brand"

    def times(self):
        chance = self.chance
        batches = each_day_at(self, chance.uniform(7, 18))[: chance.randint(1, 4)]
        opens = chance.spread(20 * MINUTE, 3 * HOUR)
        return [chance.choice(batches) + chance.around(opens, 1.1) for _ in range(self.size)]


class CommuterTrains(HonestCrowd):
    """Posters go up in the carriages, and riders answer in the rush hours through the railway's Wi-Fi."""

    name = "commuter_trains"

    def prepare(self):
        chance, country = self.chance, self.place.country
        self.last_for(5 * DAY, 21 * DAY)
        self.draw_size(120, 900)
        self.publishers = {
            replace(each, phones=0.9): self.publishers[each] for each in [*self.publishers][:2]
        }
        self.rhythm = tuple(6 if hour in (7, 8, 17, 18) else 5 < hour < 23 for hour in range(24))
        self._trains = self.internet.gateway_pool(chance, country, round(chance.spread(3, 60)))
        self._on_wifi = chance.uniform(0.4, 0.9)

    def pace(self, ts):
        return super().pace(ts) * (1 if places.local_time(self.place, ts).weekday() < 5 else 0.15)

    def visitor(self, ts, publisher):
        chance, carrier = self.chance, self.internet.carrier(self.chance, self.place.country)
        address = chance.choice(self._trains) if chance.happens(self._on_wifi) else carrier
        return replace(super().visitor(ts, publisher), address=address)


class PublicTerminals(HonestCrowd):
    """Libraries help people to sign up, on computers that are all alike and are wiped after each sitting."""

    name = "public_terminals"

    def prepare(self):
        chance, country = self.chance, self.place.country
        self.last_for(4 * DAY, 20 * DAY)
        self.draw_size(100, 600)
        self.rhythm, self.publishers = places.OFFICE_HOURS, {self.advertiser.search: 1}
        [block] = self.internet.home_ranges(chance, country, 1, chance.randint(19, 25))
        system = chance.choice(("windows", "windows", "chromebook"))
        models = [browsers.desktop_chrome(chance, self.since, self.place, system) for _ in range(4)]
        self._branches = [
            {"address": self.internet.within(chance, block, country), "browser": chance.choice(models)}
            for _ in range(round(chance.spread(4, 70)))
        ]

    def pace(self, ts):
        return super().pace(ts) * (places.local_time(self.place, ts).weekday() < 6)

    def visitor(self, ts, publisher):
        return replace(super().visitor(ts, publisher), **self.chance.choice(self._branches))


class VpnWave(HonestCrowd):
    """A law on age checks takes effect, and customers leave on the VPN that they got to avoid them."""

    name = "vpn_wave"

    def prepare(self):
        chance = self.chance
        self.stay()
        self.draw_size(150, 1200)
        country = chance.choice([each for each in ("US", "GB", "DE") if each != self.place.country])
        self._exits = [self.internet.vpn(chance, country) for _ in range(round(chance.spread(20, 500)))]

    def visitor(self, ts, publisher):
        return replace(super().visitor(ts, publisher), address=self.chance.choice(self._exits))


class OpenedPlacements(HonestCrowd):
    """An exclusion list is deleted by mistake, and dozens of small sites and apps carry the ad for a time."""

    name = "opened_placements"

    def prepare(self):
        chance = self.chance
        self.last_for(8 * HOUR, 8 * DAY)
        self.draw_size(300, 2500)
        count = round(chance.spread(12, 150))
        self.publishers = {self.advertiser.new_publisher(chance): chance.around(1, 1.2) for _ in range(count)}
        self.campaign_id, self._spent_by = "display-prospects", chance.randint(9, 24)

    def pace(self, ts):
        """Each day's budget runs out early."""
        return super().pace(ts) * (1 if places.local_time(self.place, ts).hour < self._spent_by else 0.05)
