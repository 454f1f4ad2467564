"""Gives each curve to the case that has its CUPS and whose days it covers."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, ResolgenError
from resolgen.folder import curve_gaps
from resolgen.folder.succession import point_of
from resolgen.formats.curves.hourly_losses import Losses
from resolgen.formats.curves.load_curve import Curve
from resolgen.formats.curves.series import Series
from resolgen.intake.case_finder import CaseFinder, Supply, Target
from resolgen.intake.curves import reports
from resolgen.intake.curves.busbars import busbars_of, matching_losses, unread_losses
from resolgen.intake.curves.case_energies import write_energies
from resolgen.intake.curves.curve_summary import Summary, summarise
from resolgen.intake.curves.meter_files import read_files
from resolgen.intake.curves.order_figures import note_figures
from resolgen.intake.given_files import Input
from resolgen.intake.plan import Plan
from resolgen.law import Span
from resolgen.law.calendars import PENINSULA, SYSTEMS
from resolgen.spanish.text import listing


def assign(inputs: list[Input], plan: Plan) -> list[Summary]:
    files = read_files(inputs, plan.progress)
    plan.findings += files.findings
    finder = CaseFinder(plan)
    finder.adopt_unnamed(files.supplies)
    losses = files.losses + unread_losses(plan.findings, files.losses)
    supplies_in = Counter(path for series in files.supplies.values() for path in {each.source.path for each in series})
    assigner = _Assigner(finder, losses, [each for each in files.findings if each.level == "error"], supplies_in)
    homeless: list[Finding] = []
    for cups, series in files.each_supply():
        first = min(series, key=lambda each: each.source.path)
        try:
            targets = finder.with_cups(cups, _supply(first))
        except ResolgenError as error:
            homeless += [*error.findings, *([] if first.labels else list(first.faults.values())[:1])]
        else:
            assigner.give(series, targets)
    plan.findings += reports.first_few(homeless, 50)
    plan.findings += reports.unused_losses(files.losses, assigner.matched, assigner.estimated)
    return assigner.summaries


def _supply(series: Series) -> Supply:
    line = min(series.lines, default=None) or next((each.line for each in series.faults.values()), None)
    return Supply(series.cups, "curva", lambda code, message, remedy: series.finding(code, line, message, remedy))


@dataclass
class _Assigner:
    finder: CaseFinder
    losses: list[Losses]
    loose_errors: list[Finding]
    """Of lines that do not say whose they are."""
    supplies_in: Counter[Path]
    summaries: list[Summary] = field(default_factory=list)
    matched: set[Losses] = field(default_factory=set)
    estimated: bool = False
    """Whether some case fell back on the standard losses."""

    def give(self, series: list[Series], targets: list[Target]) -> None:
        # Which days a curve has is the same in every system.
        curves = {system: Curve(series, system) for system in {each.case.sistema or PENINSULA for each in targets}}
        if not curves:
            return
        anywhere = next(iter(curves.values()))
        if not anywhere.dates:
            for target in targets:
                target.draft.refuse(*reports.first_few(anywhere.faults()))
            return
        supply = _supply(next(each for each in anywhere.series if each.labels))
        reached = self.finder.settling(targets, anywhere.dates, supply)
        for target in self.finder.without_rivals(reached, supply):
            curve = curves[target.case.sistema or PENINSULA]
            if _only_brushes(curve, target, reached):
                message = "La curva de su CUPS es la de otra temporada, y de esta solo tiene una parte; no se usa."
                self.finder.plan.findings.append(Finding(Caution.IGNORED_INPUT, message, "", target.draft.path))
            elif not target.case.sistema:
                message = "Falta este dato, del que depende el periodo de cada hora de la curva."
                remedy = f"Indique {listing(SYSTEMS, 'o')}."
                target.draft.refuse(target.case.finding(Fault.MISSING_KEY, ("sistema",), message, remedy))
            else:
                self.matched.update(matching_losses(target.case, self.losses))
                # What was noted for days that it no longer settles goes.
                starts = {str(span.start) for span in target.spans.values()}
                noted = curve_gaps.noted(target.draft.path, point_of(target.case))
                target.draft.gaps |= {each: [] for each in noted.keys() - starts}
                written = [self._fill(target, at, span, curve) for at, span in _spans_reached(target, curve).items()]
                if any(written) and not target.draft.refused:
                    note_figures(target, curve)

    def _fill(self, target: Target, position: int, span: Span, curve: Curve) -> bool:
        draft, summary = target.draft, summarise(curve, span)
        assert summary
        self.summaries.append(summary)
        faults, gaps = reports.first_few(curve.faults(span)), reports.gaps(curve, span, draft.path)
        if gaps and not faults:
            draft.gaps[str(span.start)] = reports.in_words(curve.gaps(span))
        if gaps and not faults and draft.before is None:
            # It is written without these energies, so that it does not drop out of its season.
            draft.findings += gaps
            return False
        if errors := faults + gaps or self._loose_errors_about(curve, span):
            draft.refuse(*errors)
            return False
        try:
            busbars = busbars_of(curve, span, target.case, self.losses)
        except ResolgenError as error:
            draft.refuse(*map(draft.located, error.findings))
            return False
        draft.gaps[str(span.start)] = []
        self.estimated |= busbars.method == "tabla"
        draft.findings += reports.first_few(list(curve.cautions(span)), 12) + busbars.cautions
        draft.findings += reports.odd_days(curve, summary)
        return write_energies(
            target, position, summary.months, busbars, curve.sources(span), update=self.finder.plan.update
        )

    def _loose_errors_about(self, curve: Curve, span: Span) -> list[Finding]:
        """Such a line is this curve's if its file has no other, and may be if another file would hide its gap."""
        days = curve.within(span).values()
        paths = {part.series.source.path for day in days for part in day.parts}
        suspect = {path for path in paths if self.supplies_in[path] == 1}
        has_repeats = any(len(day.parts) > 1 for day in days)
        return [each for each in self.loose_errors if each.file in (paths if has_repeats else suspect)]


def _spans_reached(target: Target, curve: Curve) -> dict[int, Span]:
    return {position: span for position, span in target.spans.items() if curve.within(span)}


def _only_brushes(curve: Curve, target: Target, reached: list[Target]) -> bool:
    """A curve that covers one season often runs some days into the next."""

    def share(each: Target) -> float:
        spans = _spans_reached(each, curve).values()
        return max(len(curve.within(span)) / span.days for span in spans)

    return share(target) < 0.5 and any(share(each) >= min(1, 10 * share(target)) for each in reached)
