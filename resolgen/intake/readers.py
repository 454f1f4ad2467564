"""The kinds of file that can be imported. Help texts list them, so a reader's code is loaded only when it is called."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from importlib import import_module
from typing import TYPE_CHECKING

from resolgen.spanish.text import fold_key, listing

if TYPE_CHECKING:
    from resolgen.intake.curves.curve_summary import Summary
    from resolgen.intake.given_files import Input
    from resolgen.intake.plan import Plan


class Claim(IntEnum):
    """The strongest takes a file, and a tie is an error."""

    NONE = 0
    LAST_RESORT = 1
    RESEMBLANCE = 2
    """It cannot read the file, but can say why, unless it is another reader's."""
    OWN = 3


@dataclass(frozen=True)
class Reader:
    kinds: tuple[str, ...]
    """What it reads, in Spanish and in the plural."""
    recognises: Callable[["Input"], bool | Claim]
    """Whether a file is its own. If it raises ResolgenError, the file is not."""
    read: Callable[[list["Input"], "Plan"], "Sequence[Summary] | None"]
    """Changes the plan with all its files, of which there is at least one. It may give curves to be drawn."""
    otherwise: Claim = Claim.NONE
    """Its claim to a file that it does not recognise."""

    def claim(self, item: "Input") -> Claim:
        from resolgen.findings import ResolgenError

        with suppress(ResolgenError):
            if answer := self.recognises(item):
                return Claim.OWN if answer is True else answer
        return self.otherwise


def in_module(name: str, *kinds: str) -> Reader:
    """A module of this package with the functions `recognises` and `read`."""
    module = f"{__package__}.{name}"
    return Reader(
        kinds,
        lambda item: import_module(module).recognises(item),
        lambda items, plan: import_module(module).read(items, plan),
    )


def _is_document(item: "Input") -> bool:
    from resolgen.intake import resolution

    # A table may begin as one does, with «Resolución: horaria».
    return item.path.suffix.lower() not in (".csv", ".tsv") and resolution.recognises(item)


def _read_documents(items: list["Input"], plan: "Plan") -> None:
    from resolgen.intake import resolution

    resolution.read(items, plan, update=plan.update)


def _is_workbook(item: "Input") -> bool:
    """A lone table of expedientes has no sure sign, and comes with the rest."""
    from resolgen.formats.xlsx import MAX_MEGABYTES, open_workbook
    from resolgen.intake.workbook.layout import EXPEDIENTES

    if item.head(2) != b"PK":
        return False
    with open_workbook(item.read(MAX_MEGABYTES), item.path) as sheets:
        return any(fold_key(each.name) == fold_key(EXPEDIENTES.title) for each in sheets)


def _read_workbooks(items: list["Input"], plan: "Plan") -> None:
    from resolgen.intake import workbook

    workbook.read(items, plan)


# In the order in which they read: the later ones add to cases that the earlier ones may have only just begun.
READERS = (
    Reader(("resoluciones", "borradores de Word"), _is_document, _read_documents),
    Reader(("libros de temporada (.xlsx o CSV)",), _is_workbook, _read_workbooks, Claim.LAST_RESORT),
    in_module("records", "registros de cinco minutos"),
    in_module("curves", "curvas de carga", "pérdidas horarias"),
)


def kinds_read(conjunction: str = "o") -> str:
    return listing([kind for reader in READERS for kind in reader.kinds], conjunction)
