"""Errata: known slips of a published text, which explain a difference instead of failing on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES, Source
from resolgen.case.values import choose
from resolgen.codes import Fault
from resolgen.comparison.sections import NAMES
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
