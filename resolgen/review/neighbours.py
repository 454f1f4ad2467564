"""Examines cases together: what two should not share, and what those of one directory should have alike."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path

from resolgen.case import Case
from resolgen.codes import Caution, Fault
from resolgen.files import real_path
from resolgen.findings import Finding, KeyPath
from resolgen.folder import COMMON_NAMES
from resolgen.folder.discovery import APPROVED, FROM_NOTEPAD, cases_directly_in, why_skipped
from resolgen.folder.seasons import places_before
from resolgen.folder.succession import Providers, plant_of, point_of
from resolgen.law import Season, Span
from resolgen.phrases import Phrase
from resolgen.review import year_to_year
from resolgen.review.examination import Examination, examine_file
from resolgen.settlement import Settlement
from resolgen.spanish.grammar import identity

Warnings = Iterator[tuple[Case, Finding]]


def examine_all(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    return _compared([_examine(path, final) for path in paths])


def examine_among_neighbours(paths: Iterable[Path], *, final: bool = False) -> list[Examination]:
    """With the warnings that the other cases of their directories give them."""
    asked = [_examine(path, final) for path in paths]
    # A case that is a link is among the cases beside its target too.
    files = [each.path for each in asked if each.case]
    files += [real_path(path) for path in files if os.path.islink(path)]
    return _compared([*asked, *_others_in((path.parent for path in files), asked)])[: len(asked)]


def _others_in(folders: Iterable[Path], examined: Sequence[Examination]) -> Iterator[Examination]:
    places = {real_path(folder): folder for folder in dict.fromkeys(folders)}
    known = {real_path(each.path) for each in examined} if places else set()
    for path in (each for folder in places.values() for each in cases_directly_in(folder)):
        if (real := real_path(path)) not in known:
            known.add(real)
            yield _examine(path, final=False)


class SeasonsBefore:
    """For each season of some cases, the providers of the one before: among those cases, or in the folder beside."""

    def __init__(self, examinations: Sequence[Examination]) -> None:
        seasons = {(each.path.parent, season) for each in examinations if (season := each.season)}
        beside = sorted(place for folder, season in seasons for place in places_before(folder, season))
        everyone = (*examinations, *_others_in(beside, examinations))
        known = [(case, each) for each in everyone if (case := each.known("proveedor", "temporada"))]
        self.examination_of = {id(case): each for case, each in known}
        by_season = defaultdict(list)
        for case, _ in known:
            by_season[case.temporada].append(case)
        self._providers: dict[Season | None, Providers] = {key: Providers(each) for key, each in by_season.items()}

    def of(self, season: Season) -> Providers:
        return self._providers.get(season.previous) or Providers(())

    def warnings(self, cases: Iterable[Case]) -> Warnings:
        for case in cases:
            if before := self.of(case.temporada).case_of(case):
                settlement = self.examination_of[id(before)].settlement
                yield from ((case, each) for each in year_to_year.against(case, before, settlement))


def _examine(path: Path, final: bool) -> Examination:
    if skipped := why_skipped(path):
        return Examination(path, (skipped,))
    problem: tuple[str, str]
    if APPROVED in path.absolute().parts:
        problem = "Esto es parte del registro de una aprobación, y no un caso.", "Indique el caso, o su carpeta."
    elif os.path.isdir(path):
        problem = "La carpeta no tiene ningún caso.", Phrase("Los casos son archivos .yaml; {NEW_CASE} crea uno.")
    elif path.name in COMMON_NAMES:
        problem = "Este archivo da valores comunes, y no es un caso.", "Indique un caso o su carpeta."
    elif f"_{path.name}" in COMMON_NAMES:
        problem = "El archivo de valores comunes lleva un guion bajo delante.", "Llámelo «_comun.yaml»."
    elif path.name.lower().endswith(FROM_NOTEPAD):
        problem = "El nombre termina en «.txt», que añade el Bloc de notas.", "Quite esa terminación."
    else:
        return examine_file(path, final=final)
    return Examination(path, (Finding(Fault.UNREADABLE, *problem, path),))


def _compared(examinations: Sequence[Examination]) -> list[Examination]:
    """The same examinations, each with the warnings that the others give it."""
    # In one order however they were named, since a warning cites the first other case and is accepted for it.
    ordered = sorted(examinations, key=lambda each: os.path.abspath(each.path))  # noqa: PTH100
    cases = [each.case for each in ordered if each.case]
    settled = [(each.case, each.settlement) for each in ordered if each.case and each.settlement]
    warnings = defaultdict(list)
    since_last_year = SeasonsBefore(ordered).warnings(cases)
    for case, finding in (*repeats(cases), *days_settled_twice(settled), *disagreements(cases), *since_last_year):
        warnings[case.origin.path].append(finding)
    return [
        each.adding(warnings[each.path]) if each.path in warnings and not each.stands_approved else each
        for each in examinations
    ]


def repeats(cases: Sequence[Case]) -> Warnings:
    for case, other in _sharing(cases, lambda case: case.expediente):
        message = Phrase("{number} está también en {file}.", number=case.expediente, file=other.origin.path)
        yield _repeat(case, other, Caution.REPEATED_EXPEDIENTE, ("expediente",), message, "Corrija uno de los dos.")
    for case, other in _sharing(cases, _plant_and_season):
        message = Phrase(
            "{plant:quoted} tiene otro caso de la temporada {season}, {file}.",
            plant=case.proveedor.instalacion,
            season=case.temporada.name,
            file=other.origin.path,
        )
        key = ("proveedor", "instalacion")
        yield _repeat(
            case, other, Caution.REPEATED_INSTALLATION, key, message, "Compruebe que no se liquida dos veces."
        )


def days_settled_twice(settled: Sequence[tuple[Case, Settlement]]) -> Warnings:
    """One supply point may have several cases in a season, if each has its own days."""
    by_point: dict[str, list[tuple[Case, tuple[Span, ...]]]] = defaultdict(list)
    for case, settlement in settled:
        if case.proveedor.cups:
            by_point[point_of(case)].append((case, settlement.periods))
    for point, group in by_point.items():
        for case, spans in group:
            shared = (
                (other, days)
                for other, others in group
                for span in spans
                for each in others
                if other is not case and (days := span.overlap(each))
            )
            for other, days in islice(shared, 1):
                message = Phrase(
                    "{file} liquida también este CUPS del {start} al {end}.",
                    file=other.origin.path,
                    start=days.start,
                    end=days.end,
                    cups=point,
                )
                remedy = "Corrija el CUPS o los días de uno de los dos."
                yield _repeat(case, other, Caution.REPEATED_CUPS, ("proveedor", "cups"), message, remedy)


def _repeat(case: Case, other: Case, code: Caution, key: KeyPath, message: str, remedy: str) -> tuple[Case, Finding]:
    pair = [(each.expediente, *_plant_and_season(each)) for each in (case, other)]
    return case, case.finding(code, key, message, remedy, pair=pair)


def _plant_and_season(case: Case) -> tuple[str, ...]:
    return *plant_of(case), case.temporada.name


def _sharing(cases: Sequence[Case], trait: Callable[[Case], Hashable]) -> Iterator[tuple[Case, Case]]:
    """Each case that shares the trait, with one of the others."""
    groups = defaultdict(list)
    for case in cases:
        if value := trait(case):
            groups[value].append(case)
    for first, *others in groups.values():
        if others:
            yield first, others[0]
            yield from ((other, first) for other in others)


@dataclass(frozen=True)
class _Claim:
    case: Case
    key: KeyPath
    subject: Hashable
    value: Hashable
    shown: object

    @property
    def file(self) -> Path:
        return Path(self.case.origin.path.name)


def disagreements(cases: Sequence[Case]) -> Warnings:
    for claim, other in _dissenting([claim for case in cases for claim in _prices(case)]):
        message = Phrase(
            "Dice {price} €/MWh en {quarter}; {file} dice {other} €/MWh.",
            price=claim.shown,
            quarter=claim.subject,
            file=other.file,
            other=other.shown,
        )
        remedy = Phrase("Deje uno solo, en los `precios` de {COMMON_FILE}.")
        yield claim.case, claim.case.finding(Caution.OTHER_PRICE, claim.key, message, remedy)
    for claim, other in _dissenting([claim for case in cases for claim in _board(case)]):
        message = Phrase(
            "La sesión del {day} tiene otra Sala en {file}: {other}.",
            day=claim.subject,
            file=other.file,
            other=other.shown,
            board=claim.shown,
        )
        yield claim.case, claim.case.finding(Caution.OTHER_BOARD, claim.key, message, "Revise las dos, y sus fechas.")


def _prices(case: Case) -> Iterator[_Claim]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            listed = (case.precios or {}).get(quarter.trimestre)
            # A price that departs from the list has its warning already.
            if (price := listed or quarter.precio) and quarter.precio in (None, price):
                key = ("liquidaciones", row_index, "calculo", "trimestres", index, "precio")
                yield _Claim(case, key, quarter.trimestre, price, price)


def _board(case: Case) -> Iterator[_Claim]:
    if case.fecha and (board := case.sala):
        seats = (identity(board.presidencia), frozenset(map(identity, board.consejeros)), identity(board.secretaria))
        yield _Claim(case, ("sala",), case.fecha, seats, [board.presidencia, *board.consejeros, board.secretaria])


def _dissenting(claims: list[_Claim]) -> Iterator[tuple[_Claim, _Claim]]:
    """Each claim that departs from the commonest of its directory, with one that has it. In a tie, all depart."""
    groups = defaultdict(list)
    directory_of = cache(real_path)
    for claim in claims:
        groups[directory_of(claim.case.origin.path.parent), claim.subject].append(claim)
    for group in groups.values():
        (first, most), *others = Counter(claim.value for claim in group).most_common()
        if not others:
            continue
        example = {claim.value: claim for claim in reversed(group)}
        for claim in group:
            if claim.value != first:
                yield claim, example[first]
            elif others[0][1] == most:
                yield claim, example[others[0][0]]
