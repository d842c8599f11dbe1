"""Coordinated attacks that pose as another browser for each visit."""

from dataclasses import replace

from clicksieve.simulator import places
from clicksieve.simulator.groups import CoordinatedAttack
from clicksieve.simulator.market import Visitor, ad_click, aimed_spot, interaction
from clicksieve.simulator.model import DAY, HOUR, MINUTE, Conversion
from tests.evaluation.varied.schedule import each_day_at


class MorningDrain(CoordinatedAttack):
    """A rival spends one search campaign's budget through home proxies as each working day begins."""

    name = "morning_drain"

    def prepare(self):
        chance = self.chance
        self.last_for(5 * DAY, 18 * DAY)
        self.draw_size(250, 2000)
        self.publishers = {self.advertiser.search: 1}
        self.campaign_id = f"search-{chance.choice(('prospects', 'seasonal'))}"
        self._hour, self._window = chance.uniform(5.5, 10), chance.spread(20 * MINUTE, 3 * HOUR)
        self._desktop = replace(self.advertiser.search, phones=chance.choice((0, 0, 0.6)))

    def address(self):
        return self.internet.residential_proxy(self.chance, self.place.country)

    def browser(self, ts, publisher):
        return super().browser(ts, self._desktop)

    def times(self):
        chance, days = self.chance, each_day_at(self, self._hour)
        days = [day for day in days if places.local_time(self.place, day).weekday() < 5] or days
        starts = [day + chance.uniform(0, 30 * MINUTE) for day in days]
        return [chance.choice(starts) + self._window * chance.random() for _ in range(self.size)]


class LeasedBlocks(CoordinatedAttack):
    """Servers in dozens of scattered /24s that pass for homes click as desktops, in known sites' names."""

    name = "leased_blocks"

    def prepare(self):
        chance = self.chance
        self.last_for(3 * DAY, 16 * DAY)
        self.draw_size(500, 3000)
        self.choose_rhythm()
        self._blocks = self.internet.home_ranges(
            chance, self.place.country, round(chance.spread(12, 120)), 24
        )
        sites = [publisher for publisher in self.publishers if publisher.kind == "site"]
        self.publishers = {
            replace(site, phones=0): self.publishers[site] for site in sites[: chance.randint(4, 20)]
        }

    def address(self):
        return self.internet.within(self.chance, self.chance.choice(self._blocks), self.place.country)


class FakeLeads(CoordinatedAttack):
    """An affiliate's bots fill in the form soon after some of their clicks, so its sites seem to convert."""

    name = "fake_leads"

    def prepare(self):
        chance = self.chance
        self.last_for(3 * DAY, 14 * DAY)
        self.draw_size(400, 2500)
        self.own_publishers(3)
        self.choose_rhythm()
        self._rate = self.advertiser.conversion_rate * chance.spread(0.4, 4)
        self._delay = chance.spread(30, 10 * MINUTE)
        self._proxies = [
            self.internet.residential_proxy(chance, self.place.country)
            for _ in range(round(self.size / chance.spread(1, 8)))
        ]

    def address(self):
        return self.chance.choice(self._proxies)

    def visit(self, ts):
        for click in super().visit(ts):
            if self.chance.happens(self._rate):
                sent = click.ts + self.chance.around(self._delay, 0.4)
                value = round(self.advertiser.conversion_value, 2)
                click.conversion = Conversion(sent, click.advertiser_id, click.click_id, value)
            yield click


class ReplayedSessions(CoordinatedAttack):
    """A botnet that wakes on a timer replays a few recorded visits, across a broker's share of the sites."""

    name, again = "replayed_sessions", 0

    def prepare(self):
        chance = self.chance
        self.last_for(2 * DAY, 12 * DAY)
        self.draw_size(400, 2500)
        self.publishers = dict.fromkeys(chance.sample(list(self.publishers)[2:], chance.randint(4, 15)), 1)
        self._every = chance.choice((0.5, 1, 2, 4, 6, 8)) * HOUR
        self._awake = chance.spread(MINUTE, 15 * MINUTE)
        self._blur = chance.spread(0.01, 0.15)
        self._recordings = [
            (chance.around(5, 0.9), aimed_spot(chance), chance.around(35, 1))
            for _ in range(round(chance.spread(3, 40)))
        ]

    def times(self):
        chance, rounds = self.chance, max(1, int((self.until - self.since) / self._every))
        return [
            self.since + self._every * chance.randrange(rounds) + self._awake * chance.random()
            for _ in range(self.size)
        ]

    def visit(self, ts):
        chance, publisher = self.chance, self.publisher()
        wait, spot, dwell = chance.choice(self._recordings)
        seen = interaction(
            chance.around(wait, self._blur),
            tuple(max(0, at - chance.randint(0, 4)) for at in spot),
            chance.around(dwell, self._blur),
            scrolled=True,
            viewable=chance.happens(publisher.viewability),
        )
        visitor = Visitor(self.browser(ts, publisher), self.address(), chance.token())
        yield ad_click(chance, ts, self.name, self.advertiser, publisher, visitor, seen)


class HitAndRun(CoordinatedAttack):
    """An operator uses a site and a range for some hours, then drops both before they are banned."""

    name = "hit_and_run"

    def prepare(self):
        chance = self.chance
        self.last_for(4 * DAY, 18 * DAY)
        self.draw_size(400, 2500)
        count, prefix = round(chance.spread(4, 30)), chance.randint(18, 24)
        self._turn = (self.until - self.since) / count
        self._busy = min(self._turn, chance.spread(HOUR, DAY))
        self._fronts = [
            (self.advertiser.new_publisher(chance), block)
            for block in self.internet.home_ranges(chance, self.place.country, count, prefix)
        ]

    def times(self):
        chance = self.chance
        starts = [
            self.since + turn * self._turn + chance.uniform(0, self._turn - self._busy)
            for turn in range(len(self._fronts))
        ]
        return [chance.choice(starts) + self._busy * chance.random() for _ in range(self.size)]

    def address(self):
        return self.internet.within(self.chance, self._block, self.place.country)

    def visit(self, ts):
        site, self._block = self._fronts[min(int((ts - self.since) / self._turn), len(self._fronts) - 1)]
        self.publishers = {site: 1}
        return super().visit(ts)
