"""Makes a case read as its Word draft does: facts go into their keys, and wording into retoques.

An edit that stands in the way is refused, and the work starts again without it, so that it leaves nothing of itself.
"""

from collections.abc import Sequence

from resolgen.case import parse_case
from resolgen.codes import Fault
from resolgen.comparison.drafts import edits_in, noting
from resolgen.comparison.line_edits import LineEdit, LineEdits
from resolgen.comparison.published import Published
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.word.digests import Digests
from resolgen.intake.plan import PendingFile, Plan
from resolgen.intake.word_edits.case_text import CaseText, NotCarriedError, Obstacle
from resolgen.intake.word_edits.edited_facts import FactCarrier
from resolgen.intake.word_edits.edited_wording import with_wording
from resolgen.phrases import Phrase
from resolgen.retouch.applying import described
from resolgen.retouch.compose import compose_wording
from resolgen.review import examine

_MOST_NAMED = 3


def carry(known: Digests, source: Published, draft: PendingFile, plan: Plan) -> None:
    draft.mentioned, number = True, plan.number_of(draft)
    is_another = known.expediente and number and number != known.expediente
    if is_another and not any(str(number) in each.text for each in source.prose.body):
        message = f"El borrador es de {known.expediente}, y el caso, de {number}."
        draft.refuse(Finding(Fault.NO_CASE, message, Phrase("Revise {CASE_OPTION}."), source.path))
        return
    try:
        _Carrier(known, source, draft, plan).run()
    except ResolgenError as error:
        draft.refuse(*(each for each in error.findings if each.level == "error"))


class _Carrier:
    def __init__(self, known: Digests, source: Published, draft: PendingFile, plan: Plan) -> None:
        """Raises ResolgenError if the case gives no document as it stands."""
        self.known, self.path, self.draft, self.plan = known, source.path, draft, plan
        self.before = self.text_of(draft.content)
        if errors := [each for each in self.before.wording.findings if each.level == "error"]:
            raise ResolgenError(*errors)
        # As it was before the import, so that of two copies that come together neither undoes the other.
        self.edits: LineEdits = edits_in(source.prose, known, draft.before or b"", self.before.lines)
        self.pending = list(self.edits.found)

    def text_of(self, content: bytes) -> CaseText:
        """Raises ResolgenError, but not for a retoque that does not fit."""
        path, common = self.draft.path, self.plan.common_of(self.draft)
        case, settlement = examine(parse_case(path, content, common.path, common.content)).sound()
        return CaseText(content, compose_wording(case, settlement, self.plan.template_choice.of(path)))

    def run(self) -> None:
        for each in self.edits.found:
            if each.is_conflict:
                self.refuse(Obstacle([each], "Ese lugar ha cambiado también en el caso o en las plantillas."))
        while self.pending:
            try:
                self.adopt(self.attempt())
                return
            except NotCarriedError as error:
                # Traced first, as one that is traced to nothing takes all that is pending.
                for obstacle in [self.traced(each) for each in error.obstacles]:
                    self.refuse(obstacle)

    def attempt(self) -> CaseText:
        wanted = self.edits.lines_after(self.pending)
        with_facts = FactCarrier(self.before, wanted, self.text_of, self.plan.inherited_by(self.draft)).carried()
        try:
            after = self.text_of(with_wording(with_facts, wanted))
        except ResolgenError as error:
            raise NotCarriedError(Obstacle([], error.findings[0].message)) from None
        if left := after.edits_to(wanted):
            problem = "El caso no puede quedar exactamente así, con sus viñetas, notas y superíndices."
            raise NotCarriedError(*(Obstacle([each], problem) for each in left))
        return after

    def adopt(self, after: CaseText) -> None:
        old, new = self.before.wording.case, after.wording.case
        self.draft.notes += [
            f"Se deshace un retoque que el Word ya no tiene así: en el apartado «{each.apartado}», {described(each)}."
            for each in old.retoques
            if each not in new.retoques
        ]
        self.draft.notes += [
            Phrase("{name:key} venía de {COMMON_FILE}, y cambia solo para este caso.", name=name)
            for name in self.plan.inherited_by(self.draft)
            if name != "retoques" and old.is_common((name,)) and not new.is_common((name,))
        ]
        self.draft.content = noting(after.content, self.draft.path, self.known, self.edits.base_after(self.pending))

    def traced(self, obstacle: Obstacle) -> Obstacle:
        """From the differences that were left at some step, back to the draft's own edits."""
        lines = {line for each in obstacle.edits for line in each.lines}
        gone = {each.old.digest for each in obstacle.edits if each.old}
        causes = [
            each
            for each in self.pending
            if lines.intersection(each.lines) or (each.old and not each.lines and each.old.digest in gone)
        ]
        return Obstacle(causes or list(self.pending), obstacle.problem, obstacle.remedy)

    def refuse(self, obstacle: Obstacle) -> None:
        whole = [each for each in self.edits.tied_to(obstacle.edits) if each in self.pending]
        if whole:
            self.pending = [each for each in self.pending if each not in whole]
            message = Phrase("{what}. {problem}", what=self.told(whole), problem=obstacle.problem)
            self.draft.findings.append(Finding(Fault.NOT_CARRIED, message, obstacle.remedy, self.path))

    def told(self, edits: Sequence[LineEdit]) -> str:
        named, section = self.edits.described(edits), self.before.section_at(edits[0].at)
        named[_MOST_NAMED:] = [f"y {len(named) - _MOST_NAMED} más"] if named[_MOST_NAMED:] else []
        return f"En el apartado «{section}», {'; '.join(named)}" if section else f"En el Word, {'; '.join(named)}"
