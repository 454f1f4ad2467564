"""What a Word draft and its case last agreed on, and what the draft says that the case does not.

They start from the draft's digests. An import moves that ground, and notes how in one comment of the case's file, so
that the next import can tell the draft's earlier edits, which it may undo, from what was changed in the case itself.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from resolgen.case import source
from resolgen.changes.editing import like
from resolgen.comparison.line_edits import LineEdits, between, digests_of, edits_of
from resolgen.comparison.lines import ProseLine, lines_of
from resolgen.document.sections import section_opened_by
from resolgen.formats import word
from resolgen.formats.prose import Prose
from resolgen.formats.word import digests
from resolgen.formats.word.digests import Digests
from resolgen.retouch.aligning import matches, steps

_NOTE = "# Huellas de lo importado del borrador de Word "
_NOTED = re.compile(rf"^{_NOTE}(\w+):(.*)\n?", re.MULTILINE)
_CHANGE = re.compile(r"(\d{1,6})-(\d{1,6})((?:/\w+)*)")


def missing_edits(draft: bytes, rendered: bytes, path: Path, case: bytes = b"") -> list[str]:
    """What a Word file says and today's, `rendered`, does not, in a few Spanish words each. Raises ResolgenError.

    `case` is the case's file. In a Word file without digests every difference counts, as nothing tells whose it is.
    """
    prose, known, today = word.read(draft, path), digests.read(draft, path), lines_of(word.read(rendered, path))
    edits = edits_in(prose, known, case, today) if known else between(today, lines_of(prose))
    return edits.described(edits.found)


def edits_in(draft: Prose, known: Digests, case: bytes, today: Sequence[ProseLine]) -> LineEdits:
    """Those that `today` does not have yet. `case` is the case's file."""
    base = _base_of(known.lines, case, digests_of(today))
    return edits_of(base, _with_index_updated(lines_of(draft), {*known.lines, *base}), today)


def noting(case: bytes, path: Path, known: Digests, base: Sequence[str]) -> bytes:
    """A case's file, saying that this is now the draft's base."""
    changes = [
        "/".join([f"{each.start}-{each.end}", *base[each.new_start : each.new_end]])
        for each in steps(known.lines, base)
        if not each.is_same
    ]
    text = _NOTED.sub("", source.yaml_text(case, path)).removesuffix("\n")
    return like(case, f"{text}\n{_NOTE}{_name(known.lines)}: {' '.join(changes)}\n" if changes else f"{text}\n")


def _base_of(drafted: Sequence[str], case: bytes, today: list[str]) -> list[str]:
    """The draft's digests, with the changes that were imported from it and have not been taken back in the case."""
    noted = dict(_NOTED.findall(case.decode(errors="replace"))).get(_name(drafted), "")
    imported, standing, kept = list(drafted), list(drafted), matches(drafted, today)
    for first, last, joined in reversed(_CHANGE.findall(noted)):
        start, end, new = int(first), int(last), joined.split("/")[1:]
        imported[start:end] = new
        is_taken_back = all(at in kept for at in range(start, end)) and not (new and set(new) <= set(today))
        standing[start:end] = standing[start:end] if is_taken_back else new
    return imported if imported == today else standing


def _with_index_updated(lines: list[ProseLine], former: set[str]) -> list[ProseLine]:
    """Word leaves an edited heading's entry as it was, until it is asked to bring the index up to date."""
    sections = {section_opened_by(each.text) for each in lines if each.is_heading and not each.is_indexed}
    stale = [
        each
        for each in lines
        if each.kind == "index" and digests.digest(each.text) in former and section_opened_by(each.text) in sections
    ]
    listed = {section_opened_by(each.text) for each in stale}
    return [
        replace(each, is_indexed=True) if each.is_heading and section_opened_by(each.text) in listed else each
        for each in lines
        if each not in stale
    ]


def _name(drafted: Sequence[str]) -> str:
    return digests.digest("".join(drafted))
