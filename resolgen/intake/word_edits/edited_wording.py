"""Gives a case the retoques with which it reads as wanted. Those of a paragraph that changes are undone first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from resolgen.case.loader import read_keys
from resolgen.changes import editing
from resolgen.changes.building import Builder
from resolgen.changes.merging import entries_of
from resolgen.codes import Caution
from resolgen.comparison.line_edits import ALIKE, LineEdit
from resolgen.comparison.lines import ProseLine
from resolgen.formats.prose import BULLET
from resolgen.intake.word_edits.case_text import BY_HAND, CaseText, NotCarriedError, Obstacle
from resolgen.retouch.aligning import likeness, steps
from resolgen.retouch.applying import applied
from resolgen.retouch.passages import ITEM, Passage
from resolgen.retouch.rewording import RetouchKeys, reworded
from resolgen.retouch.splicing import AlteredFactError
from resolgen.spanish.text import MisreadError

_EVERYWHERE = "Un dato solo se traslada si se cambia igual en todos sus lugares."


class _Wanted(NamedTuple):
    text: str
    is_added: bool
    edit: LineEdit | None = None


def with_wording(text: CaseText, wanted: Sequence[ProseLine]) -> bytes:
    """The case's file. Raises NotCarriedError."""
    edits = text.edits_to(wanted)
    if obstacles := [Obstacle([each], *reason) for each in edits if (reason := _why_not_wording(each, text))]:
        raise NotCarriedError(*obstacles)
    rewriter, case = _Rewriter(text, edits), text.wording.case
    new = rewriter.entries()
    old = entries_of(read_keys(text.content, case.origin.path).data.get("retoques"))
    kept = [each for index, each in enumerate(old, len(case.retoques) - len(old)) if index not in rewriter.undone]
    return editing.edit(text.content, {"retoques": Builder().change("retoques", old, [*kept, *new])}, case.origin.path)


def _why_not_wording(edit: LineEdit, text: CaseText) -> tuple[str, str] | None:
    olds, kind = [edit.old] if edit.old else [], edit.old.kind if edit.old else "text"
    if kind == "margins":
        return "Se ha editado la cabecera o el pie de página, que salen del membrete y del caso.", "Deshaga el cambio."
    if any(each.kind == "index" for each in edit.lines):
        return "El índice sale de los títulos.", "Actualícelo en Word, y cambie solo los títulos."
    if edit.changes_notes:
        return "No se pueden añadir, quitar ni mover notas.", "Ponga su texto en un párrafo, o cambie la plantilla."
    if edit.changes_headings:
        return "No se pueden añadir ni quitar títulos.", "Déjelo como un párrafo normal, o cambie la plantilla."
    if any(each.kind != kind for each in edit.lines):
        return "Solo se traslada texto, y no tablas, fórmulas, imágenes ni tachados.", BY_HAND
    if any(each.label not in ("", BULLET, *(old.label for old in olds)) for each in edit.lines):
        return "No se traslada la numeración automática.", "Escriba los números o las letras como texto."
    if edit.at < 0:
        return "Nada puede ir delante del primer párrafo.", "Póngalo más abajo, o cambie la plantilla."
    return None if edit.at in text.passage_at else ("Un retoque no alcanza ese lugar.", "Cambie la plantilla.")


class _Rewriter:
    """Works by the places of the templates' passages, which stay the same whatever retoques come and go."""

    def __init__(self, text: CaseText, edits: list[LineEdit]) -> None:
        self.wording = text.wording
        self.wanted: dict[int, list[_Wanted]] = defaultdict(list)
        self.deleting: dict[int, list[LineEdit]] = defaultdict(list)
        self.restored: set[int] = set()
        self.undone: set[int] = set()
        replacing, adding = text.by_passage(edits)
        for at, passage in enumerate(self.wording.passages):
            self._want(passage, replacing.get(at))
            self._want_after(at, adding.get(at, []))
        self.passages = self._with_those_that_stay()
        self.obstacles: list[Obstacle] = []

    def entries(self) -> list[RetouchKeys]:
        """From the end, so that the passages still to be done stay where they are."""
        found = [entry for place in sorted(self.wanted, reverse=True) for entry in self._entries_at(place)]
        if self.obstacles:
            raise NotCarriedError(*self.obstacles)
        return found

    def _want(self, passage: Passage, edit: LineEdit | None) -> None:
        if not (edit and edit.old):
            self.wanted[passage.place].append(_Wanted(passage.text, passage.is_added))
            return
        texts = list(map(_with_bullet, edit.lines))
        if texts and edit.old.label == BULLET and not passage.text.startswith(ITEM):
            texts[0] = edit.lines[0].text
        self.wanted[passage.place] += [_Wanted(each, passage.is_added, edit) for each in texts]
        self.deleting[passage.place] += [] if texts else [edit]
        self.undone.update(filter(self._is_own, passage.retouches))

    def _want_after(self, at: int, edits: list[LineEdit]) -> None:
        """A line that is like a paragraph which a retoque took from there is that paragraph, put back."""
        passages, original = self.wording.passages, self.wording.original
        place, following = passages[at].place, passages[at + 1 : at + 2]
        end = following[0].place + following[0].is_added if following else len(original)
        for edit, line in ((each, line) for each in edits for line in each.lines):
            back = max(original[place + 1 : end], key=lambda each: likeness(each.text, line.text), default=None)
            if back and likeness(back.text, line.text) >= ALIKE:
                place = back.place
                self.restored.add(place)
                self.wanted[place].append(_Wanted(line.text, False, edit))
            else:
                self.wanted[place].append(_Wanted(_with_bullet(line), True, edit))

    def _is_own(self, index: int) -> bool:
        return not self.wording.case.is_common(("retoques", index))

    def _with_those_that_stay(self) -> list[Passage]:
        """One that leant on an undone retoque, or quoted a fact that has changed, is undone too, and made again."""
        passages = self.wording.original
        for index, retouch in enumerate(self.wording.case.retoques):
            try:
                result = passages if index in self.undone else applied(passages, retouch)
            except MisreadError:
                if self._is_own(index) and self.wording.findings[index].code is not Caution.UNUSED_RETOUCH:
                    self.undone.add(index)
                continue
            changed = {each.place for each in set(passages) - set(result) if not each.is_added}
            if self._is_own(index) and changed & self.restored:
                self.undone.add(index)
            else:
                passages = result
        return passages

    def _entries_at(self, place: int) -> Iterator[RetouchKeys]:
        first, wanted = sum(each.place < place for each in self.passages), self.wanted[place]
        olds = [each for each in self.passages if each.place == place]
        for is_same, start, end, new_start, new_end in reversed(
            steps([each.text for each in olds], [each.text for each in wanted])
        ):
            if is_same:
                continue
            news = wanted[new_start:new_end]
            if start < end and olds[start].is_added:
                instead = news
            else:
                instead = list(takewhile(lambda each: not each.is_added, news)) if start < end else []
            yield from self._reworded(first + end - 1, news[len(instead) :], [], following=True)
            for at in reversed(range(start, end)):
                yield from self._reworded(first + at, instead if at == start else [], self.deleting[place])

    def _reworded(
        self, at: int, news: list[_Wanted], deleting: list[LineEdit], *, following: bool = False
    ) -> list[RetouchKeys]:
        try:
            text = "\n\n".join(each.text for each in news)
            entries, self.passages = reworded(self.passages, at, text, following=following)
        except MisreadError as error:
            problem = f"{error.problem} {_EVERYWHERE}" if isinstance(error, AlteredFactError) else error.problem
            causes = [each.edit for each in news if each.edit] or deleting
            self.obstacles.append(Obstacle(causes, problem, error.remedy))
            return []
        return entries


def _with_bullet(line: ProseLine) -> str:
    return ITEM + line.text if line.label == BULLET else line.text
