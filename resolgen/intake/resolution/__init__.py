"""A resolution is read back into a case, or a Word draft's edits are carried into theirs."""

import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from resolgen.case import Reading, parse_case
from resolgen.changes.editing import to_yaml
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import read_case
from resolgen.folder.discovery import SUFFIXES
from resolgen.folder.starter import CARRIED
from resolgen.intake.inputs import Input

if TYPE_CHECKING:
    from resolgen.intake.plan import Plan

_SUFFIXES = (".pdf", ".docx", ".md", ".markdown", ".html", ".htm")
_SIGNS = re.compile(
    rb"(?i)\A%PDF|\APK.*word/|\A\W*<(!doctype )?html|\A\W*(borrador\W+)?resoluci|\n\W*1\W+antecedentes", re.DOTALL
)
_HEAD_BYTES = 16_000


def recognises(item: Input) -> bool:
    """Whether it is a document at all. What kind of document is told once it has been read."""
    with suppress(ResolgenError):
        head = item.head(_HEAD_BYTES)
        is_workbook = head.startswith(b"PK") and b"xl/" in head
        return not is_workbook and (
            item.path.suffix.lower() in _SUFFIXES or bool(_SIGNS.search(head.replace(b"\0", b"")))
        )
    return False


def read(inputs: list[Input], plan: "Plan", *, update: bool) -> None:
    if inputs:
        from resolgen.intake.resolution.importing import import_all

        import_all(inputs, plan, update=update)


def earlier_reading(previous: Path, templates: Path | None, new: Path) -> tuple[Reading, list[Finding]]:
    """The case that `new` starts from, whether `previous` is a case or a resolution. Raises ResolgenError."""
    if previous.suffix.lower() in SUFFIXES or not recognises(Input(previous)):
        return read_case(previous), []
    from resolgen.comparison import read_published
    from resolgen.document import TemplateChoice
    from resolgen.intake.resolution.reading import read_back

    result = read_back(read_published(previous), TemplateChoice(templates).of(new))
    if any(key[0] in CARRIED for key in result.emptied):
        raise ResolgenError(*(each for each in result.findings if each.level == "error"))
    # Last year's amounts and wording do not carry over, so a doubt about them is no concern.
    return parse_case(previous, to_yaml(result.keys).encode()), result.on_history
