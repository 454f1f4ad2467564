"""The digests that the release at commit e8489ed stored for an acceptance, worked out from a warning's facts.

That release hashed the numbers, months and quotes that it found in a message. This is all that it saw of each one, and
is never edited: today's messages may say anything.
"""

import hashlib
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from resolgen.case import Case
from resolgen.codes import Caution
from resolgen.findings import Finding
from resolgen.phrases import Phrase
from resolgen.settlement import Settlement
from resolgen.spanish.numbers import Exact, format_number

_TOKENS = re.compile(r"«[^»]*»|\d+(?:[.,/:]\d+)*|\b(?:ener|febrer|marz|may|juni|juli|agost)o\b|\babril\b|\b\w+bre\b")
_RETOUCH_KEYS = ("apartado", "dice", "debe_decir", "quitar", "añadir", "tras")
# The first form whose facts the warning has is the one.
_SEEN = {
    Caution.CUT_BY_COMMENT: ["{lost:quoted} {kept:quoted}"],
    Caution.JOINED_LINES: ["{text:quoted}"],
    Caution.AWKWARD_NAME: ["{printed:quoted}"],
    Caution.NO_EXPEDIENTE: [""],
    Caution.NO_DATE: [""],
    Caution.NO_BOARD: [""],
    Caution.REGIME: ["{stated} {season} {usual}"],
    Caution.EARLY_DATE: ["{day} {season} {end}", "{day} {season}"],
    Caution.EXPEDIENTE_YEAR: ["{number} {year}"],
    Caution.REPEATED_PERSON: ["{person:quoted}"],
    Caution.QUORUM: ["{count} {source} {least}"],
    Caution.DISORDER: ["{day:long} {previous:long}"],
    Caution.LATE_ANTECEDENT: ["{day:long} {meeting:long}"],
    Caution.ANNULS_NOTHING: ["{day:long}"],
    Caution.NO_AUTHORISATION: ["{first} {season}", ""],
    Caution.UNTOLD_WEIGHTING: ["{count}"],
    Caution.UNUSED_WEIGHTING: ["sobre"],
    Caution.FORMER_ARTICLE: ["{printed:quoted}"],
    Caution.COEFFICIENT: ["{used} {limit} {total} {quotient}"],
    Caution.SMALL_PENALTY: ["{stated} 8 {least}"],
    Caution.LONG_BREACH: ["{hours} {longest}"],
    Caution.BARRED_EXTENSION: ["{start} {season} 1752/2014"],
    Caution.HOURS: ["{given} {start} {end} {nominal:number} {due:; number}"],
    Caution.OFF_CALENDAR: ["{start} {end} {due:; number}"],
    Caution.PENINSULA: ["{year} {others}"],
    Caution.ENERGY_WITHOUT_HOURS: ["{quarter} {periods}"],
    Caution.BUSBAR_ENERGY: ["{quarter} {periods}"],
    Caution.UNLIKELY_FIGURE: ["{quarter} {periods}", "{price}"],
    Caution.UNLIKELY_LOSSES: ["{quarter} {periods}"],
    Caution.MISSING_REDUCTION: ["{start} {periods}"],
    Caution.UNLIKELY_PT: ["{stated} {period} {mean:0}"],
    Caution.FOREIGN_PMAX: ["{stated} {contracted}"],
    Caution.UNLIKELY_PAYMENT: ["{paid:euros} {net:euros} {gross}"],
    Caution.OTHER_PRICE: ["{price} {quarter} «precios» {listed}", "{price} {quarter} {file} {other}"],
    Caution.OTHER_BOARD: ["{day} {file} {other}"],
    Caution.OPERATOR: ["{step} {theirs} {ours:number}"],
    Caution.ARTICLE_9: ["{periods} {least} {source}", "6 {share:2} {least} {source}"],
    Caution.READING_BRACKET: ["6.2 «{usada}» {importe:euros} «{otra}» {alternativa}"],
    Caution.READING_LIMIT: ["6.2 100 {limite} {con_limite:euros} {sin_limite:euros}"],
    Caution.READING_PT: ["8 {medida} {prevista} {tomada}"],
    Caution.READING_ANNUAL_HOURS: ["{meses} 15.2.1 {h:number}"],
    Caution.READING_SHORT_FORMULA: ["{formula}"],
    Caution.READING_PENALISED_ROWS: ["{contrato}"],
    Caution.READING_UNKNOWN_COEFFICIENT: ["{limite} 2012 1"],
    Caution.READING_SECOND_BREACH: ["«definitiva»"],
    Caution.READING_TWO_CALENDARS: ["{cambio:long}"],
    Caution.READING_STANDARD_LOSSES: ["{desde:month}"],
    Caution.TEXT_REGULARISATION: ["{amount:euros}", ""],
    Caution.TEXT_NEGATIVE: ["{definitive:euros}", "{paid:euros}"],
    Caution.TEXT_SECOND_BREACH: [""],
    Caution.TEXT_BREACH_IN_EXTENSION: ["{extension}"],
    Caution.TEXT_MIDNIGHT: [""],
    Caution.TEXT_COEFFICIENT: ["{used}"],
    Caution.TEXT_WEIGHTING: ["{count} {regime}"],
    Caution.TEXT_PART_OF_SEASON: ["{start} {end}", "{extension}"],
    Caution.TEXT_NO_EXTENSION: ["{season} {extension}"],
    Caution.TEXT_PER_PERIOD: ["6.2"],
    Caution.TEXT_REGIME: ["{regime}"],
    Caution.TEXT_MODEL: ["«{model}» {regime}"],
}


def of(finding: Finding, case: Case, settlement: Settlement) -> Iterator[str]:
    """Nothing for a warning that the release did not give."""
    amounts = [(f"{row.provisional:f}", f"{row.definitiva:f}") for row in settlement.liquidaciones]
    if (seen := _seen(finding, case)) is not None:
        yield hashlib.sha256(repr((finding.code.value, seen, amounts)).encode()).hexdigest()[:16]


def _seen(finding: Finding, case: Case) -> str | list[str] | None:
    if finding.code in (Caution.RETOUCHED, Caution.UNUSED_RETOUCH):
        retouch = case.retoques[int(finding.key[1])]
        return repr({name: getattr(retouch, name) for name in _RETOUCH_KEYS})
    if finding.code in (Caution.REPEATED_EXPEDIENTE, Caution.REPEATED_INSTALLATION):
        return Path(finding.facts["file"]).name
    facts = {name: _unworded(fact) for name, fact in finding.facts.items()}
    for form in _SEEN.get(Caution(finding.code), ()):
        with suppress(KeyError):
            return _TOKENS.findall(Phrase(form, **facts))
    return None


def _unworded(fact: object) -> object:
    """A phrase within a message counts for its facts alone, in their order."""
    if isinstance(fact, Phrase):
        values = [part for each in fact.facts.values() for part in (each if isinstance(each, tuple) else [each])]
        return "; ".join(format_number(each) if isinstance(each, Exact) else str(each) for each in values)
    return [_unworded(each) for each in fact] if isinstance(fact, list) else fact
