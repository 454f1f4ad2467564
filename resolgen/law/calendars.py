"""The tariff calendars: the period of each hour, in each electrical system's local time."""

from collections import Counter
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

from resolgen.law import data
from resolgen.law.regimes import PERIODS
from resolgen.law.seasons import Span

PENINSULA = "peninsula"
SYSTEMS = (PENINSULA, "baleares", "canarias", "ceuta", "melilla")
HOURS_IN_DAY = 24

_SATURDAY = 6
_FIRST_FORTNIGHT = 15


@dataclass(frozen=True)
class Calendar:
    start: date
    source: str
    position: int


def system_name(system: str) -> str:
    return str(data.read("calendars")["sistemas"][system]["nombre"])


def zone_of(system: str) -> ZoneInfo:
    return ZoneInfo(data.read("calendars")["sistemas"][system]["zona"])


def calendars_in(span: Span) -> list[Calendar]:
    """Two for a span that crosses the day on which one replaced the other."""
    return [each for each in _calendars() if each == _calendar_on(span.start) or each.start in span]


def periods_of(system: str, day: date) -> tuple[int, ...]:
    """The period, 1 to 6, of each hour that really passes that day: 23 or 25 when the clocks change."""
    calendar = _calendar_on(day)
    if day.isoweekday() >= _SATURDAY or (day.day, day.month) in _holidays(calendar):
        return (PERIODS,) * _hours_in_day(system, day)
    return _working_day(calendar, system, day.month, day.day <= _FIRST_FORTNIGHT)


def period_at(system: str, moment: datetime) -> int:
    periods = periods_of(system, moment.date())
    return periods[min(moment.hour, len(periods) - 1)]


def instants(system: str, moment: datetime) -> list[datetime]:
    """In UTC. A local time is two instants on the night when the clocks go back, and none if they skip it."""
    first, second = (moment.replace(tzinfo=zone_of(system), fold=fold).astimezone(UTC) for fold in (0, 1))
    if second < first:
        # The hour at which the clocks jump does come, though no minute after it.
        return [] if moment.minute else [first]
    return sorted({first, second})


def minutes_between(system: str, start: datetime, end: datetime) -> Counter[tuple[date, int]]:
    """By local day and tariff period, from one instant to another."""
    minutes: Counter[tuple[date, int]] = Counter()
    while start < end:
        following = min(start.replace(minute=0) + timedelta(hours=1), end)
        local = start.astimezone(zone_of(system))
        minutes[local.date(), period_at(system, local)] += (following - start) // timedelta(minutes=1)
        start = following
    return minutes


@lru_cache(maxsize=1024)
def hours_in(system: str, span: Span) -> tuple[int, ...]:
    """The hours of P1 to P6."""
    days = Counter(periods_of(system, day) for day in span)
    return tuple(sum(each.count(period) * count for each, count in days.items()) for period in range(1, PERIODS + 1))


def _hours_in_day(system: str, day: date) -> int:
    start, end = (datetime.combine(each, time(), zone_of(system)) for each in (day, day + timedelta(days=1)))
    return round((end.timestamp() - start.timestamp()) / 3600)


@cache
def _calendars() -> list[Calendar]:
    entries = enumerate(data.read("calendars")["calendarios"])
    return [Calendar(date.fromisoformat(each["desde"]), each["fuente"], position) for position, each in entries]


def _calendar_on(day: date) -> Calendar:
    return next((each for each in reversed(_calendars()) if each.start <= day), _calendars()[0])


@cache
def _holidays(calendar: Calendar) -> set[tuple[int, ...]]:
    days = data.read("calendars")["calendarios"][calendar.position]["festivos"]
    return {tuple(map(int, day.split("/"))) for day in days}


@cache
def _working_day(calendar: Calendar, system: str, month: int, first_fortnight: bool) -> tuple[int, ...]:
    rules = data.read("calendars")["calendarios"][calendar.position]["sistemas"][system]
    names = {str(month), f"{month}{'a' if first_fortnight else 'b'}"}
    kind = next((kind for kind, months in rules["meses"].items() if names & set(months)), None)
    periods = [PERIODS] * HOURS_IN_DAY
    for period, ranges in rules["horario"].get(kind, {}).items():
        for start, end in (map(int, each.split("-")) for each in ranges):
            periods[start:end] = [int(period)] * (end - start)
    return tuple(periods)
