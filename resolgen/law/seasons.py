"""Seasons, and spans of days within them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from resolgen.law import data
from resolgen.spanish.text import MisreadError, quoted

MONTHS_IN_YEAR = 12

_SPELLING = re.compile(r"(20[0-9]{2})(?: ?[-/‐‑–—] ?([0-9]{2}|[0-9]{4}))?")


@dataclass(frozen=True, order=True)
class Span:
    """From `start` to `end`, both included."""

    start: date
    end: date

    @classmethod
    def of_quarter(cls, name: str) -> "Span":
        """From a name such as `2017T1`."""
        year, quarter = int(name[:4]), int(name[-1])
        following = date(year + quarter // 4, quarter % 4 * 3 + 1, 1)
        return cls(date(year, quarter * 3 - 2, 1), following - timedelta(days=1))

    def __iter__(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.start.toordinal(), self.end.toordinal() + 1))

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def months(self) -> int:
        """Calendar months touched."""
        return _month_index(self.end) - _month_index(self.start) + 1

    @property
    def by_month(self) -> list["Span"]:
        """Its days in each month that it touches."""
        indexes = range(_month_index(self.start), _month_index(self.end) + 2)
        firsts = [date(index // MONTHS_IN_YEAR, index % MONTHS_IN_YEAR + 1, 1) for index in indexes]
        return [Span(max(one, self.start), min(other - timedelta(days=1), self.end)) for one, other in pairwise(firsts)]

    @property
    def quarters(self) -> tuple[str, ...]:
        """Calendar quarters touched, as `2017T1`."""
        indexes = range(_month_index(self.start) // 3, _month_index(self.end) // 3 + 1)
        return tuple(f"{index // 4}T{index % 4 + 1}" for index in indexes)

    @property
    def clock_changes(self) -> dict[date, int]:
        """The days on which summer time starts or ends, with the hour that each loses or gains."""
        changes = {}
        for year in range(self.start.year, self.end.year + 1):
            for month, hours in ((3, -1), (10, 1)):
                last_day = date(year, month, 31)
                changes[last_day - timedelta(days=last_day.isoweekday() % 7)] = hours
        return {day: hours for day, hours in changes.items() if day in self}

    def overlap(self, other: "Span") -> "Span | None":
        shared = Span(max(self.start, other.start), min(self.end, other.end))
        return shared if shared.start <= shared.end else None


@dataclass(frozen=True)
class Season:
    """A season, or the extension of one. Each is a contract of its own."""

    name: str
    span: Span
    extension: "Season | None" = None

    def __str__(self) -> str:
        return self.name

    @property
    def whole_span(self) -> Span:
        """With its extension."""
        return Span(self.span.start, (self.extension or self).span.end)

    @property
    def previous(self) -> "Season | None":
        return season_on(self.span.start - timedelta(days=1))

    @property
    def following(self) -> "Season | None":
        return season_on(self.whole_span.end + timedelta(days=1))

    def deadline(self, *, with_extension: bool = True) -> date:
        """Article 15.2.2 gives the twelve months that follow the season to settle it."""
        end = (self.whole_span if with_extension else self.span).end
        return end.replace(year=end.year + 1)


def season_name(text: str) -> str:
    """The usual spelling of any season, also one too old to be settled here."""
    match = _SPELLING.fullmatch(" ".join(text.split()))
    if match and not match[2]:
        return match[1]
    if match and str(int(match[1]) + 1).endswith(match[2]):
        return f"{match[1]}/{int(match[1]) + 1}"
    raise MisreadError(f"{quoted(text)} no es una temporada.", "Escriba un año (2017) o dos años seguidos (2013/2014).")


def read_season(text: str) -> Season:
    calendar = data.read("seasons")
    early, first_year = calendar["noviembre_a_octubre"]["temporadas"], calendar["ano_natural"]["desde"]
    try:
        name = season_name(text)
    except MisreadError:
        name = ""
    if name in early:
        extension = early[name].get("prorroga")
        return Season(name, _span(early[name]), extension and Season(extension["nombre"], _span(extension)))
    if name.isdigit() and name >= first_year:
        return Season(name, Span(date(int(name), 1, 1), date(int(name), 12, 31)))
    raise MisreadError(
        f"La temporada {quoted(text)} no existe.",
        f"Las temporadas son {', '.join(early)} y, desde {first_year}, cada año natural.",
    )


def season_on(day: date) -> Season | None:
    for name in (*data.read("seasons")["noviembre_a_octubre"]["temporadas"], str(day.year)):
        with suppress(MisreadError):
            if day in (season := read_season(name)).whole_span:
                return season
    return None


def _span(entry: dict[str, str]) -> Span:
    return Span(date.fromisoformat(entry["desde"]), date.fromisoformat(entry["hasta"]))


def _month_index(day: date) -> int:
    return day.year * MONTHS_IN_YEAR + day.month - 1


def quarter_of(day: date) -> str:
    """As `2017T1`."""
    return f"{day.year}T{(day.month + 2) // 3}"
