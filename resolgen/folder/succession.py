"""Tells which cases, of one season or of two, are those of one provider."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from pathlib import Path

from resolgen.case import Case
from resolgen.findings import ResolgenError
from resolgen.folder.common import read_case
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.law import Season
from resolgen.spanish.text import fold

CARRIED = ("proveedor", "antecedentes")


@lru_cache(maxsize=8192)
def installation_key(name: str, installation: str) -> tuple[str, ...]:
    """Equal for two spellings of one plant that differ only in case, accents, spaces or punctuation."""
    return tuple(re.sub(r"\W", "", fold(text)) for text in (name, installation))


def plant_of(case: Case) -> tuple[str, ...]:
    return installation_key(case.proveedor.nombre, case.proveedor.instalacion)


def point_of(case: Case) -> str:
    return (case.proveedor.cups or "")[:CUPS_LENGTH]


class Providers:
    """One season's cases. A provider is found by its CUPS first, so that a new name keeps its history."""

    def __init__(self, cases: Iterable[Case]) -> None:
        self._by_point: dict[str, list[Case]] = defaultdict(list)
        self._by_plant: dict[tuple[str, ...], list[Case]] = defaultdict(list)
        self._cases = sorted(cases, key=_last_day)
        for case in self._cases:
            self._by_point[point_of(case)].append(case)
            self._by_plant[plant_of(case)].append(case)

    def case_of(self, other: Case) -> Case | None:
        """The last, if the provider has one for each part of the season."""
        found = (point_of(other) and self._by_point.get(point_of(other))) or self._by_plant.get(plant_of(other))
        return found[-1] if found else None

    @property
    def each_once(self) -> list[Case]:
        return [case for case in self._cases if self.case_of(case) is case]

    def absent_from(self, cases: Iterable[Case]) -> list[Case]:
        present = {id(self.case_of(each)) for each in cases}
        return [case for case in self.each_once if id(case) not in present]


def _last_day(case: Case) -> date:
    return max(row.hasta or case.temporada.whole_span.end for row in case.liquidaciones)


def earlier_cases(paths: Iterable[Path]) -> list[Case]:
    """Those whose provider, antecedentes and season can be read, oldest first."""
    cases = []
    for path in paths:
        with suppress(ResolgenError):
            reading = read_case(path)
            cases += [reading.case] if reading.intact(*CARRIED, "temporada") else []
    return sorted(cases, key=lambda case: case.temporada.span)


def latest_matching(earlier: Sequence[Case], cups: str, plant: tuple[str, ...], season: Season | None) -> list[Case]:
    """The last case before `season` of each installation that fits. The name or the plant may be left empty."""
    before = [case for case in earlier if not season or case.temporada.span < season.span]
    if by_point := [case for case in before if cups and point_of(case) == cups[:CUPS_LENGTH]]:
        return by_point[-1:]
    latest = {
        plant_of(case): case
        for case in before
        if any(plant) and all(part in ("", found) for part, found in zip(plant, plant_of(case), strict=True))
    }
    return list(latest.values())
