"""A comparison in Spanish: as lines for a terminal, or as a page with both texts side by side."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import jinja2

from resolgen.comparison.segments import Comparison, Kind, Segment, shown
from resolgen.spanish.text import counted

_CONTEXT_WORDS = 6
_LONGEST_QUOTE = 600
_TITLES = {"indice": "Índice", "resumen": "Resumen ejecutivo", "notas": "Notas al pie"}


def title(section: str) -> str:
    return f"Apartado {section}" if section.isdigit() else _TITLES.get(section, section.capitalize())


def verdict(comparison: Comparison) -> str:
    counts: list[tuple[Kind, str, str]] = [
        ("distinta", "diferencia de palabras o cifras", "diferencias de palabras o cifras"),
        ("errata", "errata conocida", "erratas conocidas"),
        ("menor", "diferencia menor", "diferencias menores"),
        ("no-comparada", "fórmula no comparada", "fórmulas no comparadas"),
    ]
    details = [counted(count, *names) for kind, *names in counts if (count := len(comparison.of_kind(kind)))]
    if known := sum(bool(passage.reason) for passage in comparison.differences):
        details[0] += f" ({counted(known, 'es una errata conocida', 'son erratas conocidas')} del texto fijo)"
    if comparison.findings:
        details.append(counted(len(comparison.findings), "errata que ya no coincide", "erratas que ya no coinciden"))
    summary = "Los textos coinciden" if comparison.equal else "Los textos NO coinciden"
    return f"{summary}: {'; '.join(details)}." if details else f"{summary}."


def lines(comparison: Comparison) -> Iterator[tuple[str, str]]:
    """Each line with its kind, for the terminal to colour."""
    for section, group in groupby(comparison.passages, lambda passage: passage.section):
        passages = list(group)
        if any(passage.kind != "igual" for passage in passages):
            yield "titulo", title(section)
        for index, passage in enumerate(passages):
            yield from ((passage.kind, line) for line in _describe(passage, passages[:index], passages[index + 1 :]))
    yield "igual" if comparison.equal else "distinta", verdict(comparison)


def _describe(passage: Segment, before: list[Segment], after: list[Segment]) -> list[str]:
    ours, theirs = (_shortened(text) for text in (passage.generated, passage.published))
    match passage.kind:
        case "distinta":
            lead = shown(before[-1].our_tokens[-_CONTEXT_WORDS:]) if before else ""
            trail = shown(after[0].our_tokens[:_CONTEXT_WORDS]) if after else ""
            known = (
                [f"  errata conocida: {passage.reason} Se deja aparte con --known-errata."] if passage.reason else []
            )
            return [f"  generado:  {lead} [{ours}] {trail}", f"  comparado: {lead} [{theirs}] {trail}", *known]
        case "menor":
            return [f"  menor: «{ours}» frente a «{theirs}»"]
        case "errata":
            return [f"  errata: «{theirs}» por «{ours}». {passage.reason}"]
        case "no-comparada":
            return [f"  fórmula no comparada: {ours}"]
    return []


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."


def page(comparison: Comparison, case_name: str) -> str:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    sections = [
        (title(section), list(_rows(list(group))))
        for section, group in groupby(comparison.passages, lambda passage: passage.section)
    ]
    template = environment.get_template("report.html")
    return template.render(comparison=comparison, case_name=case_name, verdict=verdict(comparison), sections=sections)


def _rows(passages: list[Segment]) -> Iterator[list[Segment]]:
    """The section cut at each of our paragraphs, so that the two columns stay level."""
    row: list[Segment] = []
    for passage in passages:
        cuts = [index for index, token in enumerate(passage.our_tokens) if token.opens_line]
        if len(passage.our_tokens) != len(passage.their_tokens):
            cuts = [cut for cut in cuts if cut == 0]
        for start, stop in zip([0, *cuts], [*cuts, None], strict=True):
            ours, theirs = passage.our_tokens[start:stop], passage.their_tokens[start:stop]
            row += [Segment(passage.section, passage.kind, ours, theirs, passage.reason)] if ours or theirs else []
            if stop is not None and row:
                yield row
                row = []
    if row:
        yield row
