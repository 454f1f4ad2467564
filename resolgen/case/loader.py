"""Reads a case file, with its folder's defaults, reporting all that is wrong at once."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from resolgen.case import fields, problems, source
from resolgen.case.model import FORMAT_VERSION, Case, Origin
from resolgen.case.source import Source
from resolgen.case.values import split_six
from resolgen.codes import Fault
from resolgen.files import require_size
from resolgen.findings import Finding, KeyPath, ResolgenError, has_errors, refusal
from resolgen.phrases import Phrase
from resolgen.spanish.number_input import decimal_mark
from resolgen.spanish.text import quoted

_ADDED_UP = "retoques"
# Take the place of unreadable required keys, so that the rest of the file can still be reviewed.
_STAND_INS = {
    "temporada": "2015",
    "proveedor": {"nombre": "?", "instalacion": "?"},
    "liquidaciones": [{"provisional": "0", "definitiva": "0"}],
}


@dataclass(frozen=True)
class PartialCase:
    """A case as far as it could be read. The values of the keys in `broken` mean nothing."""

    case: Case
    broken: frozenset[str] = frozenset()

    def intact(self, *keys: str) -> bool:
        return self.broken.isdisjoint(keys)

    def whole(self) -> Case:
        """The case, or a ResolgenError with every reason why it could not be read."""
        if has_errors(self.case.notices):
            raise ResolgenError(*self.case.notices)
        return self.case


def parse_case(path: Path, content: bytes, common_path: Path | None = None, common_content: bytes = b"") -> PartialCase:
    """The case that `content` gives, over the common file's defaults. Raises ResolgenError if it is not even YAML."""
    require_size(content, source.MAX_MEGABYTES, path)
    own = read_keys(content, path)
    sources = [read_keys(common_content, common_path), own] if common_path else [own]

    data, places = _merge(sources)
    digest = hashlib.sha256(b"%d:%b%b" % (len(content), content, common_content)).hexdigest()
    origin = Origin(path, digest, places)
    findings = [finding for each in sources for finding in each.findings]
    broken = {str(finding.key[0]) for finding in findings if finding.level == "error" and finding.key}
    context = {"decimal_mark": _decimal_mark(own, data)}
    try:
        case = Case.model_validate(data, context=context)
    except ValidationError as error:
        invalid, untrusted = problems.explain(error, data, origin)
        findings += _not_caused_by(findings, invalid)
        broken |= untrusted
        case = _validate_without(broken, data, context)
    case.remember(origin, tuple(findings))
    return PartialCase(case, frozenset(broken))


def read_keys(content: bytes, path: Path) -> Source:
    """A file of top-level keys in a format version that this release knows."""
    parsed = source.parse(content, path)
    if parsed.data is None:
        return replace(parsed, data={})
    if not isinstance(parsed.data, dict):
        remedy = Phrase("Cada línea debe ser «clave: valor»; {NEW_CASE} escribe un caso de partida.")
        raise refusal(Fault.SYNTAX, "El archivo no tiene la forma de un caso.", remedy, path, parsed.lines[()])
    version = parsed.data.get("version") or str(FORMAT_VERSION)
    if str(version).removesuffix(".0").lstrip("0") != str(FORMAT_VERSION):
        raise refusal(
            Fault.VERSION,
            f"El archivo usa la versión {quoted(version)} del formato, y este resolgen lee la {FORMAT_VERSION}.",
            "Actualice resolgen.",
            path,
            parsed.lines["version",],
        )
    return replace(parsed, data={key: value for key, value in parsed.data.items() if key != "version"})


def _merge(sources: list[Source]) -> tuple[dict[str, Any], dict[KeyPath, tuple[Path, int]]]:
    """A later file's top-level key replaces an earlier one's whole, unless it is left empty. Retoques add up."""
    winners: dict[str, Source] = {}
    for each in sources:
        winners |= {key: each for key, value in each.data.items() if value is not None or key not in winners}
    places = {
        key: (each.path, line)
        for each in sources
        for key, line in each.lines.items()
        if key and winners.get(str(key[0])) is each
    }
    data = {key: winner.data[key] for key, winner in winners.items()}
    if len(sources) > 1 and all(each.data.get(_ADDED_UP) for each in sources):
        _add_up(*sources, data=data, places=places)
    return data, places


def _add_up(common: Source, own: Source, *, data: dict[str, Any], places: dict[KeyPath, tuple[Path, int]]) -> None:
    """The common entries and then the case's own. What is not a list is kept alone, so that it is reported."""
    for key in [key for key in places if key[0] == _ADDED_UP]:
        del places[key]
    faulty = [each for each in (common, own) if not isinstance(each.data[_ADDED_UP], list)]
    data[_ADDED_UP] = faulty[0].data[_ADDED_UP] if faulty else common.data[_ADDED_UP] + own.data[_ADDED_UP]
    for each, before in [(faulty[0], 0)] if faulty else [(common, 0), (own, len(common.data[_ADDED_UP]))]:
        for key, line in each.lines.items():
            if key[:1] == (_ADDED_UP,):
                moved = tuple(
                    part + before if at == 1 and isinstance(part, int) else part for at, part in enumerate(key)
                )
                places[moved] = (each.path, line)


def _decimal_mark(own: Source, data: dict[str, Any]) -> str | None:
    # One file's habits say nothing about the figures in another.
    if any(data.get(key) and not own.data.get(key) for key in ("liquidaciones", "ordenes", "incumplimientos")):
        return None
    return decimal_mark_in(own.data)


def decimal_mark_in(data: dict[str, Any]) -> str | None:
    """The decimal mark on which a file's own figures agree."""
    figures = {key: value for key, value in data.items() if key not in ("retoques", "rectificaciones", "aprobaciones")}
    texts = (text for key, text in source.scalars(figures) if _may_be_a_figure(key))
    return decimal_mark(number for text in texts for number in split_six(text))


def _may_be_a_figure(key: str) -> bool:
    return not fields.named(key) or any(each.units for each in fields.types_under(key))


def _validate_without(broken: set[str], data: dict[str, Any], context: dict[str, Any]) -> Case:
    usable = {key: value for key, value in data.items() if key not in broken}
    usable |= {key: value for key, value in _STAND_INS.items() if key in broken}
    return Case.model_validate(usable, context=context)


def _not_caused_by(earlier: list[Finding], findings: list[Finding]) -> list[Finding]:
    """What a decimal comma cut in two is wrong in other ways too, and saying so would only confuse."""
    cut = {finding.key for finding in earlier if finding.code is Fault.DECIMAL_COMMA}
    return [found for found in findings if not any(found.key[: len(key)] == key for key in cut)]
