"""What a Word draft and its case last agreed on, and what the draft says that the case does not.

They start from the draft's digests. An import moves that ground, and notes how in one comment of the case's file, so
that the next import can tell the draft's earlier edits, which it may undo, from what was changed in the case itself.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from resolgen.comparison.line_edits import between, digests_of, edits_of
from resolgen.comparison.lines import ProseLine, lines_of
from resolgen.findings import ResolgenError
from resolgen.formats import word
from resolgen.formats.word import digests
from resolgen.retouch.aligning import matches, steps

_NOTE = "# Huellas de lo importado del borrador de Word "
_NOTED = re.compile(rf"^{_NOTE}(\w+):(.*)\n?", re.MULTILINE)
_CHANGE = re.compile(r"(\d{1,6})-(\d{1,6})((?:/\w+)*)")


def missing_edits(draft: bytes, rendered: bytes, path: Path, case: bytes = b"") -> list[str]:
    """What a Word file says and today's, `rendered`, does not, in a few Spanish words each. Raises ResolgenError.

    `case` is the case's file. In a Word file without digests every difference counts, as nothing tells whose it is.
    """
    edited, today = (lines_of(word.read(each, path)) for each in (draft, rendered))
    known = digests.read(draft, path)
    edits = edits_of(base_of(known.lines, case, today), edited, today) if known else between(today, edited)
    return edits.described(edits.found)


def is_carried(draft: bytes, rendered: bytes, path: Path) -> bool:
    """Whether the draft's text was edited, and the newly rendered Word file has every one of those edits."""
    with suppress(ResolgenError):
        known = digests.read(draft, path)
        if known and known.lines != tuple(digests_of(lines_of(word.read(draft, path)))):
            return not missing_edits(draft, rendered, path)
    return False


def base_of(drafted: Sequence[str], case: bytes, today: Sequence[ProseLine]) -> list[str]:
    """The draft's digests, with the changes that were imported from it and have not been taken back in the case."""
    noted = dict(_NOTED.findall(case.decode(errors="replace"))).get(_name(drafted), "")
    base, now = list(drafted), digests_of(today)
    kept = matches(drafted, now)
    for first, last, joined in reversed(_CHANGE.findall(noted)):
        start, end, new = int(first), int(last), joined.split("/")[1:]
        is_taken_back = all(at in kept for at in range(start, end)) and not (new and set(new) <= set(now))
        base[start:end] = base[start:end] if is_taken_back else new
    return base


def noting(text: str, drafted: Sequence[str], base: Sequence[str]) -> str:
    """The text of a case's file, saying that this is now the draft's base."""
    changes = [
        "/".join([f"{each.start}-{each.end}", *base[each.new_start : each.new_end]])
        for each in steps(drafted, base)
        if not each.is_same
    ]
    text = _NOTED.sub("", text).removesuffix("\n")
    return f"{text}\n{_NOTE}{_name(drafted)}: {' '.join(changes)}\n" if changes else f"{text}\n"


def _name(drafted: Sequence[str]) -> str:
    return digests.digest("".join(drafted))
