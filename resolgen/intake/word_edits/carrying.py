"""Carries a Word draft's edits into its case: facts into their keys, and wording into retoques."""

from contextlib import suppress
from pathlib import Path

from resolgen.changes.editing import KEEP, Change, Items
from resolgen.codes import Caution, Fault
from resolgen.comparison import compare
from resolgen.comparison.published import Published
from resolgen.findings import Finding, KeyPath, ResolgenError, has_errors
from resolgen.formats.word.digests import Digests, margins_digest
from resolgen.intake.merging import entries_of
from resolgen.intake.plan import Draft, Plan
from resolgen.intake.word_edits import edited_facts
from resolgen.intake.word_edits.edited_facts import Values
from resolgen.intake.word_edits.paragraph_edits import Edit, Line, edits_of, lines_of
from resolgen.intake.word_edits.setting import as_change, with_values
from resolgen.intake.word_edits.versions import counterparts, first_difference, line_of, with_facts_of
from resolgen.retouch.compose import compose_wording
from resolgen.retouch.passages import Passage
from resolgen.retouch.rewording import Entry, reworded
from resolgen.retouch.wording import Wording
from resolgen.review import examine
from resolgen.spanish.text import MisreadError, quoted

_BY_HAND = "Hágalo en el caso o en un borrador nuevo."


def carry(known: Digests, source: Published, draft: Draft, plan: Plan) -> None:
    number = plan.number_of(draft)
    is_another = known.expediente and number and number != known.expediente
    if is_another and not any(str(number) in each.text for each in source.prose.body):
        message = f"El borrador es de {known.expediente}, y el caso, de {number}."
        draft.refuse(Finding(Fault.NO_CASE, message, "Revise --case.", source.path))
        return
    try:
        _carry(known, source, draft, plan)
    except ResolgenError as error:
        draft.refuse(*(each for each in error.findings if each.level == "error"))


def _carry(known: Digests, source: Published, draft: Draft, plan: Plan) -> None:
    draft.mentioned = True
    carrier = _Carrier(known, lines_of(source.prose), source.path, draft, plan)
    carrier.run()
    if not (draft.findings or carrier.newer or carrier.found.outdated):
        # What no digest tells, such as a bracket moved within a formula.
        for each in compare(carrier.wording(draft.content).document, source).differences:
            theirs, ours = quoted(each.published), quoted(each.generated)
            message = f"En el apartado «{each.section}», el Word dice {theirs}, y el caso, {ours}."
            carrier.refuse(message, _BY_HAND)
    # The foot shows the expediente's number, so a new one is rightly typed there too.
    if (
        known.lines[-1] != margins_digest(source.prose.margins or ())
        and (carrier.now.case.expediente or "") == known.expediente
    ):
        message = "Se ha editado la cabecera o el pie de página, y eso no se traslada al caso."
        carrier.refuse(message, "Salen del membrete y de las plantillas; deshaga el cambio, o hágalo en ellas.")


class _Carrier:
    def __init__(self, known: Digests, edited: list[Line], source: Path, draft: Draft, plan: Plan) -> None:
        self.source, self.draft, self.plan = source, draft, plan
        self.before = self.now = self.wording(draft.content)
        shown = [at for at, each in enumerate(self.before.passages) if each.text.strip()]
        self.found = edits_of(known.lines[:-1], edited, [line_of(self.before.passages[at]) for at in shown])
        self.edits = {shown[at]: each for at, each in self.found.by_line.items()}
        self.newer = {shown[at] for at in self.found.newer}
        self.settled: set[int] = set()
        """Passages that are all fact, and whose edits have been dealt with as such."""

    def wording(self, content: bytes) -> Wording:
        case, settlement = examine(self.plan.reading(Draft(self.draft.path, None, content))).sound()
        wording = compose_wording(case, settlement, self.plan.template_choice.of(self.draft.path))
        if has_errors(wording.findings):
            raise ResolgenError(*wording.findings)
        return wording

    def run(self) -> None:
        for text in self.found.conflicts:
            what = f"El párrafo {quoted(text)} se ha editado" if text else "Se ha borrado un párrafo"
            self.refuse(f"{what} en el Word, y ese lugar ha cambiado también en el caso o en las plantillas.", _BY_HAND)
        self.carry_board()
        self.carry_facts()
        if entries := self.retouches():
            kept: list[tuple[int | None, Change]] = [
                (at, KEEP) for at in range(len(entries_of(self.draft.keys.get("retoques"))))
            ]
            self.draft.change({"retoques": Items([*kept, *((None, as_change(each)) for each in entries)])})

    def refuse(self, message: str, remedy: str, passage: Passage | None = None) -> None:
        where = f"En el apartado «{passage.section}», párrafo {quoted(passage.text)}: " if passage else ""
        self.draft.findings.append(Finding(Fault.NOT_CARRIED, where + message, remedy, self.source))

    def carry_board(self) -> None:
        values, places = edited_facts.board(self.before.passages, self.edits)
        try:
            if values:
                self.adopt(values, *self.tried(values))
        except ResolgenError as error:
            self.refuse(f"La Sala no se puede trasladar. {_first_error(error)}", "", self.before.passages[places[0]])
        self.settled.update(places)
        for at in places:
            passage = self.before.passages[at]
            is_member = passage.stretches and passage.stretches[0].fact.key[1:2] not in (
                ("presidencia",),
                ("secretaria",),
            )
            added = [] if is_member or not passage.stretches else self.edits[at].added
            self.edits[at] = Edit([line_of(passage)] if passage.stretches else self.edits[at].lines, added)

    def carry_facts(self) -> None:
        done: set[KeyPath] = set()
        for at, each in sorted(self.edits.items(), reverse=True):
            passage = self.before.passages[at]
            for key in dict.fromkeys(key for key, _ in edited_facts.candidates(passage, each.text, self.now.case)):
                # Asked again, as the fact before may have moved this one too.
                found = edited_facts.candidates(passage, each.text, self.now.case)
                choices = {str(values): values for other, values in found if other == key and key not in done}
                # The longest first, since «S.A.U.» also shows «S.A.».
                is_carried = any(self.carries(key, choices[name]) for name in sorted(choices, key=len, reverse=True))
                if is_carried and key[-1] == "texto":
                    self.edits[at] = Edit([line_of(passage)], each.added)
                    self.settled.add(at)
                elif is_carried:
                    done.add(key)

    def carries(self, key: KeyPath, values: Values) -> bool:
        with suppress(ResolgenError):
            content, wording = self.tried(values)
            if self.is_everywhere(key, wording):
                self.adopt(values, content, wording)
                return True
        return False

    def tried(self, values: Values) -> tuple[bytes, Wording]:
        content = with_values(self.draft.content, values, self.plan.common_keys, self.draft.path)
        return content, self.wording(content)

    def adopt(self, values: Values, content: bytes, wording: Wording) -> None:
        for name in {str(key[0]) for key in values if self.now.case.is_common(key[:1])}:
            self.draft.notes.append(f"«{name}» venía de {self.plan.common.path.name}, y cambia solo para este caso.")
        self.draft.content, self.now = content, wording

    def is_everywhere(self, key: KeyPath, wording: Wording) -> bool:
        moved, is_seen = counterparts(self.before.passages, wording.passages), key[-1] == "texto"
        for at, old in enumerate(self.before.passages if not is_seen else ()):
            was = [old.text[start:end] for start, end, fact in old.stretches if fact.key == key]
            if at in self.newer:
                if any(printed in text for printed in was for text in self.found.outdated):
                    return False
            elif at in moved and (was or any(fact.nature == "pending" for *_, fact in old.stretches)):
                text, new = self.edits[at].text if at in self.edits else old.text, wording.passages[moved[at]]
                if not edited_facts.shows(text, old, new, key):
                    return False
                is_seen |= any(fact.key == key for *_, fact in new.stretches) and new.text != old.text
        return is_seen

    def retouches(self) -> list[Entry]:
        passages, entries = self.now.passages, []
        moved = counterparts(self.before.passages, passages)
        gone = [self.before.passages[at] for at, each in self.edits.items() if not each.lines]
        # From the end, so that the passages still to be done stay where they are.
        for at, each in sorted(self.edits.items(), reverse=True):
            old = self.before.passages[at]
            place = moved.get(at, max((to for start, to in moved.items() if start < at), default=0))
            asked = [(each.added, True)] * bool(each.added)
            is_defaced = old.kind not in ("cell", "formula") and not all(line.is_prose for line in each.lines)
            if at not in moved and each.text != old.text:
                self.refuse("con los datos nuevos, el párrafo editado ya no existe.", _BY_HAND, old)
            elif is_defaced or each.text not in (old.text, with_facts_of(old, passages[place])):
                asked.append((each.lines, False))
            for lines, following in asked:
                text = "\n\n".join(line.text for line in lines)
                if any(other.stretches and other.text in text and other.text not in old.text for other in gone):
                    self.refuse("no se puede mover ni unir un párrafo que tiene datos.", "Deshaga ese cambio.", old)
                elif (following or old.kind not in ("cell", "formula")) and not all(line.is_prose for line in lines):
                    self.refuse("solo se traslada texto, y no tablas, fórmulas, imágenes ni tachados.", _BY_HAND, old)
                else:
                    try:
                        new, passages = reworded(passages, place, text, following=following)
                        entries += new
                    except MisreadError as error:
                        remedy = f"{error.remedy} Un dato solo se traslada si se cambia igual en todos sus lugares."
                        self.refuse(f"el Word dice {first_difference(old.text, text)}. {error.problem}", remedy, old)
        self.tell_what_follows(moved)
        return entries

    def tell_what_follows(self, moved: dict[int, int]) -> None:
        """A new fact may change a total, or the wording, where the lawyer left them as they were."""
        is_board_new = self.before.case.sala != self.now.case.sala
        for at, to in moved.items():
            old, new = self.before.passages[at], self.now.passages[to]
            text = self.edits[at].text if at in self.edits else old.text
            is_stale = text in (old.text, with_facts_of(old, new)) and new.text not in (text, old.text)
            is_member = is_board_new and any(fact.key[:1] == ("sala",) for *_, fact in old.stretches)
            if is_stale and at not in self.newer | self.settled and not is_member:
                due = first_difference(text, new.text)
                message = f"Con los datos nuevos, el apartado «{old.section}» dirá {due}, y el Word no."
                self.draft.findings.append(Finding(Caution.SOURCE_DIFFERS, message, "Revíselo.", self.source))


def _first_error(error: ResolgenError) -> str:
    return next(each.text for each in error.findings if each.level == "error")
