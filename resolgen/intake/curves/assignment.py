"""Gives each curve to the case that has its CUPS and whose days it covers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.formats.curves.curve import Curve
from resolgen.formats.curves.losses import Losses
from resolgen.formats.curves.series import Series
from resolgen.intake.curves import reports
from resolgen.intake.curves.busbars import busbars_of, matching_losses, unread_losses
from resolgen.intake.curves.files import read_files
from resolgen.intake.curves.staging import stage
from resolgen.intake.curves.summary import Summary, summarise
from resolgen.intake.curves.targets import Target, cases_by_cups, cups_of, target_of
from resolgen.intake.inputs import Input
from resolgen.intake.plan import Draft, Plan
from resolgen.law import Span
from resolgen.law.calendars import PENINSULA, SYSTEMS
from resolgen.phrases import Phrase
from resolgen.settlement.spans import describe
from resolgen.spanish.text import listing


def assign(inputs: list[Input], plan: Plan) -> list[Summary]:
    files = read_files(inputs, plan.progress)
    plan.findings += files.findings
    cases = cases_by_cups(plan)
    named = next((each for each in plan.cases() if each.path == plan.target), None)
    if named and "" in files.supplies:
        cups = cups_of(named, plan)
        files.supplies[cups] += files.supplies.pop("")
        cases[cups] = [named]
    losses = files.losses + unread_losses(plan.findings, files.losses)
    supplies_in = Counter(path for series in files.supplies.values() for path in {each.source.path for each in series})
    assigner, homeless = (
        _Assigner(plan, losses, [each for each in files.findings if each.level == "error"], supplies_in),
        [],
    )
    for cups, series in files.each_supply():
        if drafts := cases.get(cups):
            assigner.give(series, drafts)
        else:
            homeless += reports.without_case(series, plan.folder, plan.target)
    plan.findings += reports.first_few(homeless, 50)
    plan.findings += reports.unused_losses(files.losses, assigner.matched, assigner.estimated)
    return assigner.summaries


@dataclass
class _Assigner:
    plan: Plan
    losses: list[Losses]
    loose_errors: list[Finding]
    """Of lines that do not say whose they are."""
    supplies_in: Counter[Path]
    summaries: list[Summary] = field(default_factory=list)
    matched: set[Losses] = field(default_factory=set)
    estimated: bool = False
    """Whether some case fell back on the standard losses."""

    def give(self, series: list[Series], drafts: list[Draft]) -> None:
        targets = list(self._targets(drafts))
        # Which days a curve has is the same in every system.
        curves = {system: Curve(series, system) for system in {each.case.sistema or PENINSULA for each in targets}}
        if not curves:
            return
        anywhere = next(iter(curves.values()))
        reached = [each for each in targets if _spans_reached(each, anywhere)]
        if not reached:
            self._reaches_none(anywhere, targets)
        for target in self._without_rivals(reached):
            curve = curves[target.case.sistema or PENINSULA]
            if _only_brushes(curve, target, reached):
                message = "La curva de su CUPS es la de otra temporada, y de esta solo tiene una parte; no se usa."
                self.plan.findings.append(Finding(Caution.IGNORED_INPUT, message, "", target.draft.path))
            elif not target.case.sistema:
                message = "Falta este dato, del que depende el periodo de cada hora de la curva."
                remedy = f"Indique {listing(SYSTEMS, 'o')}."
                target.draft.refuse(target.case.finding(Fault.MISSING_KEY, ("sistema",), message, remedy))
            else:
                self.matched.update(matching_losses(target.case, self.losses))
                for position, span in _spans_reached(target, curve).items():
                    self._fill(target, position, span, curve)

    def _targets(self, drafts: list[Draft]) -> Iterator[Target]:
        for draft in drafts:
            try:
                yield target_of(draft, self.plan)
            except ResolgenError as error:
                draft.refuse(*(() if draft.refused else map(draft.located, error.findings)))

    def _reaches_none(self, curve: Curve, targets: list[Target]) -> None:
        message: str
        remedy: str
        if curve.span is None:
            for target in targets:
                target.draft.refuse(*reports.first_few(curve.faults()))
        elif stated := [each for each in targets if any(map(curve.within, each.stated))]:
            message = Phrase("La liquidación da su `definitiva` y no tiene `calculo`, así que su curva no se usa.")
            remedy = Phrase("Para calcularla, quite `definitiva` o añada `calculo` con su `pmax_kw`.")
            self.plan.findings += [Finding(Caution.IGNORED_INPUT, message, remedy, each.draft.path) for each in stated]
        else:
            series = next(each for each in curve.series if each.labels)
            names = listing(f"{each.draft.path.name} (temporada {each.case.temporada})" for each in targets)
            message = (
                f"La curva {series.cups or 'sin CUPS'} va {describe(curve.span)}, fuera de lo que liquida {names}."
            )
            remedy = "Revise la temporada del caso, o quite esos archivos."
            self.plan.findings.append(series.finding(Fault.NO_CASE, series.lines[0], message, remedy))

    def _without_rivals(self, targets: list[Target]) -> list[Target]:
        """Two cases with one CUPS and the same days: one of them has it wrong."""
        rivals = set()
        for pair in combinations(targets, 2):
            if any(one.overlap(other) for one in pair[0].spans.values() for other in pair[1].spans.values()):
                for ours, theirs in (pair, pair[::-1]):
                    if ours.draft.path != self.plan.target:
                        rivals.add(ours.draft)
                    if self.plan.target not in (ours.draft.path, theirs.draft.path):
                        message = f"{theirs.draft.path.name} tiene el mismo, y liquida los mismos días."
                        remedy = Phrase("Corrija uno de los dos, o diga {WITH_CASE_OPTION} de cuál es la curva.")
                        ours.draft.refuse(ours.case.finding(Fault.CURVE, ("proveedor", "cups"), message, remedy))
        return [each for each in targets if each.draft not in rivals]

    def _fill(self, target: Target, position: int, span: Span, curve: Curve) -> None:
        draft, summary = target.draft, summarise(curve, span)
        assert summary
        self.summaries.append(summary)
        if errors := reports.first_few(curve.faults(span)) + reports.gaps(
            curve, span, draft.path
        ) or self._loose_errors_about(curve, span):
            draft.refuse(*errors)
            return
        try:
            busbars = busbars_of(curve, span, target.case, self.losses)
        except ResolgenError as error:
            draft.refuse(*map(draft.located, error.findings))
            return
        self.estimated |= busbars.method == "tabla"
        draft.findings += reports.first_few(list(curve.cautions(span)), 12) + busbars.cautions
        draft.findings += reports.odd_days(curve, summary)
        stage(target, position, summary.energies, busbars, curve.sources(span), update=self.plan.update)

    def _loose_errors_about(self, curve: Curve, span: Span) -> list[Finding]:
        """Such a line is this curve's if its file has no other, and may be if another file would hide its gap."""
        days = curve.within(span).values()
        paths = {portion.series.source.path for day in days for portion in day.portions}
        suspect = {path for path in paths if self.supplies_in[path] == 1}
        has_repeats = any(len(day.portions) > 1 for day in days)
        return [each for each in self.loose_errors if each.file in (paths if has_repeats else suspect)]


def _spans_reached(target: Target, curve: Curve) -> dict[int, Span]:
    return {position: span for position, span in target.spans.items() if curve.within(span)}


def _only_brushes(curve: Curve, target: Target, reached: list[Target]) -> bool:
    """A curve that covers one season often runs some days into the next."""

    def share(each: Target) -> float:
        spans = _spans_reached(each, curve).values()
        return max(len(curve.within(span)) / span.days for span in spans)

    return share(target) < 0.5 and any(share(each) == 1 for each in reached)
