"""Where each case of a season stands: what `status`, the page's list and the summary all show."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from resolgen.case import Case
from resolgen.law import Season
from resolgen.review import Examination
from resolgen.review.approval import AMOUNTS
from resolgen.review.examination import State
from resolgen.review.neighbours import SeasonsBefore

_KEYS = {
    State.UNFINISHED: "sin_terminar",
    State.IN_ERROR: "con_errores",
    State.UNREVIEWED: "sin_revisar",
    State.READY: "listo",
    State.APPROVED: "aprobado",
    State.TO_CORRECT: "por_rectificar",
    State.MISSING: "falta",
}


@dataclass(frozen=True)
class Standing:
    """None stands for what cannot be read, or is not known yet."""

    state: State
    season: Season | None
    named: Case | None
    """The case that names its provider: its own, or that of the season before."""
    examination: Examination | None = None

    @property
    def expediente(self) -> str | None:
        case = self.examination and self.examination.known("expediente")
        return case.expediente if case else None

    @property
    def day(self) -> date | None:
        case = self.examination and self.examination.known("fecha")
        return case.fecha if case else None

    @property
    def deadline(self) -> date | None:
        settlement = self.examination and self.examination.settlement
        with_extension = not settlement or settlement.includes_extension
        return self.season.deadline(with_extension=with_extension) if self.season else None

    @property
    def is_late(self) -> bool:
        """By its date or, while it has none, by today's."""
        return bool(self.deadline and (self.day or date.today()) > self.deadline)

    @cached_property
    def amounts(self) -> tuple[Decimal, ...] | None:
        return self.examination.amounts if self.examination else None

    def as_json(self) -> dict[str, str | None]:
        values = {
            "archivo": self.examination and self.examination.path,
            "expediente": self.expediente,
            "temporada": self.season,
            "proveedor": self.named and self.named.proveedor.nombre,
            "estado": _KEYS[self.state],
            "fecha": self.day,
            "plazo": self.deadline,
            **{name: self.amounts and f"{self.amounts[at]:.2f}" for at, name in enumerate(AMOUNTS)},
        }
        return {key: None if value is None else str(value) for key, value in values.items()}


def standing_of(examination: Examination) -> Standing:
    return Standing(examination.state, examination.season, examination.known("proveedor"), examination)


def missing_providers(examinations: Sequence[Examination], whole_folders: Container[Path]) -> list[Standing]:
    """Of the seasons in those folders, whose cases must all be among the examined."""
    seasons = dict.fromkeys(each.season for each in examinations if each.path.parent in whole_folders)
    before, missing = SeasonsBefore(examinations), []
    for season in filter(None, seasons):
        present = (case for each in examinations if each.season == season and (case := each.known("proveedor")))
        missing += [Standing(State.MISSING, season, case) for case in before.of(season).absent_from(present)]
    return missing
