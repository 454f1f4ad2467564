"""What the sound cases of each season add up to."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from resolgen.case import Case
from resolgen.review import Examination
from resolgen.settlement import SettledRow
from resolgen.settlement.results import total
from resolgen.spanish.numbers import round_half_up

_COEFFICIENT_DECIMALS = 8


@dataclass
class SeasonTotal:
    cases: list[Case] = field(default_factory=list)
    rows: list[SettledRow] = field(default_factory=list)
    of_each: list[tuple[Decimal, ...]] = field(default_factory=list)
    left_out: int = 0
    """Cases with errors, whose amounts are not sure."""

    @property
    def amounts(self) -> tuple[Decimal, ...]:
        """Provisional, definitive, and to regularise."""
        return tuple(total(each[column] for each in self.of_each) for column in range(3))

    @property
    def computed_rsi(self) -> list[Decimal]:
        return [row.calculo.rsi for row in self.rows if row.calculo]

    @property
    def national_limit(self) -> Decimal | None:
        return next(filter(None, (case.regime.ley.limite_nacional for case in self.cases)), None)

    @property
    def implied_coefficient(self) -> Decimal | None:
        """The limit over the computed remunerations, and never above 1. It means little unless all are here."""
        if not (self.national_limit and any(self.computed_rsi)):
            return None
        quotient = Fraction(self.national_limit) / Fraction(total(self.computed_rsi))
        return round_half_up(min(quotient, Fraction(1)), _COEFFICIENT_DECIMALS)


def totals_by_season(examinations: Iterable[Examination]) -> dict[str, SeasonTotal]:
    """Cases too broken to tell their season, and subfolders that were not read, come under an empty name."""
    totals: dict[str, SeasonTotal] = defaultdict(SeasonTotal)
    for each in examinations:
        season = totals[each.season.name if each.season else ""]
        if not each.amounts:
            season.left_out += 1
            continue
        season.of_each.append(each.amounts)
        if each.case and each.settlement:
            season.cases.append(each.case)
            season.rows += each.settlement.liquidaciones
    return dict(sorted(totals.items(), key=lambda item: item[0] or "~"))
