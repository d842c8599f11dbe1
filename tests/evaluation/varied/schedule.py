"""Things that happen at a set time of day."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from clicksieve.simulator.model import DAY


def each_day_at(group, hour):
    """The moments in the group's period when its local clock shows that hour."""
    first = datetime.fromtimestamp(group.since, ZoneInfo(group.place.zone))
    midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
    days = range(int((group.until - group.since) / DAY) + 2)
    moments = ((midnight + timedelta(days=day, hours=hour)).timestamp() for day in days)
    return [moment for moment in moments if group.since <= moment < group.until] or [group.since]


def start_at(group, hour, lasts):
    """Set the period to `lasts` seconds from that local hour, on a day after the first."""
    group.last_for(2 * DAY, 2 * DAY)
    group.since = each_day_at(group, hour)[0]
    group.until = group.since + lasts
