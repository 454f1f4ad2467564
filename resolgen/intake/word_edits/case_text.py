"""A case's document as the lines that a Word file is set against, and the refusal of some of that file's edits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from resolgen.comparison.line_edits import LineEdit, between
from resolgen.comparison.lines import ProseLine, lines_of
from resolgen.comparison.own_prose import prose_of
from resolgen.formats.text import tidy
from resolgen.retouch.applying import Wording

BY_HAND = "Hágalo en el caso o en un borrador nuevo."


@dataclass(frozen=True)
class CaseText:
    content: bytes
    """Of the case's file."""
    wording: Wording

    @cached_property
    def lines(self) -> list[ProseLine]:
        return lines_of(prose_of(self.wording.document))

    @cached_property
    def passage_at(self) -> dict[int, int]:
        """For each line that is one of the wording's passages, which."""
        lines = (at for at, each in enumerate(self.lines) if each.kind not in ("picture", "index", "margins"))
        passages = (at for at, each in enumerate(self.wording.passages) if tidy(each.text).strip())
        return dict(zip(lines, passages, strict=False))

    def section_at(self, line: int) -> str:
        """Empty for the heads and feet."""
        return self.wording.passages[self.passage_at[line]].section if line in self.passage_at else ""

    def edits_to(self, wanted: Sequence[ProseLine]) -> list[LineEdit]:
        return between(self.lines, wanted).found

    def by_passage(self, edits: Iterable[LineEdit]) -> tuple[dict[int, LineEdit], dict[int, list[LineEdit]]]:
        """The edit that replaces each passage, and those that add lines after it."""
        replacing: dict[int, LineEdit] = {}
        adding: dict[int, list[LineEdit]] = {}
        for edit in (each for each in edits if each.at in self.passage_at):
            if edit.old:
                replacing[self.passage_at[edit.at]] = edit
            else:
                adding.setdefault(self.passage_at[edit.at], []).append(edit)
        return replacing, adding


@dataclass(frozen=True)
class Obstacle:
    edits: Sequence[LineEdit]
    problem: str
    remedy: str = BY_HAND


class NotCarriedError(Exception):
    def __init__(self, *obstacles: Obstacle) -> None:
        super().__init__(*obstacles)
        self.obstacles = obstacles
