"""Errata: known slips of one published text, or of the fixed wording of all, which explain a difference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES, Source
from resolgen.case.values import choose
from resolgen.codes import Fault
from resolgen.comparison.sectioning import NAMES
from resolgen.comparison.segments import Segment
from resolgen.comparison.tokens import Token, tokens_of
from resolgen.files import read_bytes
from resolgen.findings import Finding, ResolgenError, has_errors, refusal
from resolgen.spanish.text import MisreadError, listing, quoted

MAX_WORDS = 15

_REQUIRED = ("seccion", "publicado", "correcto", "motivo")


@dataclass(frozen=True)
class Erratum:
    section: str
    published: str
    corrected: str
    reason: str
    times: int
    file: Path
    line: int

    def mismatch(self, message: str) -> Finding:
        remedy = "Dé a la errata el contexto justo, indique «veces» si se repite, o bórrela si ya no hace falta."
        return Finding(Fault.ERRATUM, message, remedy, self.file, self.line)


def occurrences(phrase: str, tokens: list[Token]) -> list[range]:
    wanted = tokens_of(phrase)
    return [
        range(start, start + len(wanted))
        for start in range(len(tokens) - len(wanted) + 1)
        if all(_same(word, tokens[start + offset]) for offset, word in enumerate(wanted))
    ]


def _same(word: Token, token: Token) -> bool:
    return word.key == token.key and (token.in_table or word.exact == token.exact)


def read_errata(path: Path) -> tuple[Erratum, ...]:
    source = read_keys(read_bytes(path, MAX_MEGABYTES), path)
    entries = source.data.get("erratas") or []
    if source.data.keys() != {"erratas"} or not isinstance(entries, list):
        raise refusal(Fault.VALUE, "No es un archivo de erratas.", "Debe tener solo la lista «erratas».", path, 1)
    findings = list(source.findings)
    errata = tuple(_errata(entries, source, findings))
    if has_errors(findings):
        raise ResolgenError(*findings)
    return errata


def _errata(entries: list[Any], source: Source, findings: list[Finding]) -> Iterator[Erratum]:
    for index, entry in enumerate(entries):
        line = source.lines["erratas", index]
        try:
            yield Erratum(*_fields(entry), source.path, line)
        except MisreadError as error:
            findings.append(Finding(Fault.VALUE, error.problem, error.remedy, source.path, line))


def _fields(entry: Any) -> tuple[str, str, str, str, int]:
    complete = isinstance(entry, dict) and entry.keys() - {"veces"} == set(_REQUIRED)
    if not complete or not all(isinstance(value, str) for value in entry.values()):
        raise MisreadError("La errata está incompleta o tiene claves de más.", f"Dé {listing(_REQUIRED)}.")
    published, corrected = (tokens_of(entry[side][:1000]) for side in ("publicado", "correcto"))
    if not all(0 < len(phrase) <= MAX_WORDS for phrase in (published, corrected)):
        raise MisreadError(f"Una errata es una frase de 1 a {MAX_WORDS} palabras.", "Deje solo el contexto justo.")
    times = entry.get("veces", "1")
    if not (times.isascii() and times.isdigit() and len(times) < 4 and int(times)):
        raise MisreadError(f"{quoted(times)} no es un número de veces.", "Escriba 1, 2, 3…")
    return choose(entry["seccion"], NAMES), entry["publicado"], entry["correcto"], entry["motivo"], int(times)


@cache
def known_slips() -> tuple[Erratum, ...]:
    return read_errata(Path(__file__).with_name("slips.yaml"))


def with_slips_named(section: str, passages: list[Segment], *, set_aside: bool) -> Iterator[Segment]:
    """A difference that is just a known slip gets its reason; with `set_aside`, it counts as an erratum."""
    ours = [token for passage in passages for token in passage.our_tokens]
    theirs = [token for passage in passages for token in passage.their_tokens]
    places = [
        (right, wrong, slip.reason)
        for slip in known_slips()
        if slip.section == section
        for wrong in occurrences(slip.published, theirs)
        for right in occurrences(slip.corrected, ours)
    ]
    here = there = range(0)
    for passage in passages:
        here = range(here.stop, here.stop + len(passage.our_tokens))
        there = range(there.stop, there.stop + len(passage.their_tokens))
        reasons = (
            reason
            for right, wrong, reason in (places if passage.kind == "distinta" else ())
            if min(_around(here, right)) >= 0 and _around(here, right) == _around(there, wrong)
        )
        # Words that are the same on both sides differ in something else, which no slip explains.
        respelt = [token.key for token in passage.our_tokens] != [token.key for token in passage.their_tokens]
        reason = next(reasons, "") if respelt else ""
        yield replace(passage, kind="errata" if set_aside else "distinta", reason=reason) if reason else passage


def _around(gap: range, phrase: range) -> tuple[int, int]:
    """How many of the phrase's words come before the gap, and how many after."""
    return gap.start - phrase.start, phrase.stop - gap.stop
