"""Checks what the cases of one directory should have alike: a quarter's price, and the board of a meeting."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding, KeyPath
from resolgen.spanish.dates import format_short_date
from resolgen.spanish.grammar import identity
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing


@dataclass(frozen=True)
class _Claim:
    case: Case
    key: KeyPath
    subject: str
    value: Hashable
    shown: str


def disagreements(cases: Sequence[Case]) -> Iterator[tuple[Case, Finding]]:
    for claim, other in _dissenting([claim for case in cases for claim in _prices(case)]):
        message = f"Dice {claim.shown} en {claim.subject}, y {other.case.origin.path.name} dice {other.shown}."
        remedy = "Deje uno solo, en los «precios» de _comun.yaml."
        yield claim.case, claim.case.finding(Caution.OTHER_PRICE, claim.key, message, remedy)
    for claim, other in _dissenting([claim for case in cases for claim in _board(case)]):
        message = f"La sesión del {claim.subject} tiene otra Sala en {other.case.origin.path.name}: {other.shown}."
        yield claim.case, claim.case.finding(Caution.OTHER_BOARD, claim.key, message, "Revise las dos, y sus fechas.")


def _prices(case: Case) -> Iterator[_Claim]:
    for row_index, row in enumerate(case.liquidaciones):
        for index, quarter in enumerate(row.calculo.trimestres if row.calculo else ()):
            listed = (case.precios or {}).get(quarter.trimestre)
            # A price that departs from the list has its warning already.
            if (price := listed or quarter.precio) and quarter.precio in (None, price):
                key = ("liquidaciones", row_index, "calculo", "trimestres", index, "precio")
                yield _Claim(case, key, quarter.trimestre, price, f"{format_number(price)} €/MWh")


def _board(case: Case) -> Iterator[_Claim]:
    if case.fecha and (board := case.sala):
        seats = (identity(board.presidencia), frozenset(map(identity, board.consejeros)), identity(board.secretaria))
        shown = listing([board.presidencia, *board.consejeros, board.secretaria])
        yield _Claim(case, ("sala",), format_short_date(case.fecha), seats, shown)


def _dissenting(claims: list[_Claim]) -> Iterator[tuple[_Claim, _Claim]]:
    """Each claim that departs from the commonest of its directory, with one that has it. In a tie, all depart."""
    groups = defaultdict(list)
    for claim in claims:
        groups[claim.case.origin.path.parent, claim.subject].append(claim)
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
