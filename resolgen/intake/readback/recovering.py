"""One resolution becomes the keys of its case, and all that a person should know about them."""

from contextlib import suppress
from dataclasses import dataclass, replace

from resolgen.case.model import Case
from resolgen.codes import Caution, Fault
from resolgen.comparison import compare
from resolgen.comparison.own_prose import prose_of
from resolgen.comparison.published import Published
from resolgen.document import Templates
from resolgen.findings import Finding, KeyPath, ResolgenError, refusal
from resolgen.intake.readback import trial_cases
from resolgen.intake.readback.audit import Audit, audit
from resolgen.intake.readback.phrasebook import phrasebook
from resolgen.intake.readback.printed_facts import printed_keys
from resolgen.intake.readback.trial_cases import Keys, TrialRenderer, plainest, settled, with_value
from resolgen.phrases import Phrase
from resolgen.retouch.compose import compose_resolution, compose_wording
from resolgen.spanish.text import MisreadError

_LEAST_LIKENESS = 0.3
"""The share of our phrases that a settlement resolution has. The board's other resolutions have under a tenth."""
_MOST_FINDINGS = 200


@dataclass(frozen=True)
class ReadBack:
    keys: Keys
    emptied: list[KeyPath]
    """The source gives them in two ways."""
    findings: list[Finding]
    on_history: list[Finding]
    """The warnings about the provider or its antecedentes."""


def read_back(source: Published, templates: Templates, retouches: object = None) -> ReadBack:
    """`retouches` are those that the case will have. Raises ResolgenError."""
    path, book, trials = source.path, phrasebook(templates), TrialRenderer(source.prose, templates, source.path)
    usual = trials.phrases_of(plainest())
    if (usual & trials.source).total() < _LEAST_LIKENESS * usual.total():
        message = "El documento no es una resolución de liquidación del servicio de interrumpibilidad."
        raise refusal(
            Fault.OTHER_DOCUMENT, message, Phrase("Si lo es y sigue otras plantillas, {USE_TEMPLATES}."), path
        )
    sections = source.sections_beside(prose_of(compose_resolution(*settled(plainest(), path), templates, final=True)))
    found = book.mentions(sections)
    try:
        clauses = [each.text for each in found["ponderacion.tramos.apartado"]]
        keys = trials.best(printed_keys(sections, found, book), clauses)
    except MisreadError as error:
        raise refusal(Fault.NOT_UNDERSTOOD, error.problem, error.remedy, path) from None
    except ResolgenError as error:
        raise ResolgenError(
            *(_about_the_source(each, source) for each in error.findings if each.level == "error")
        ) from None
    keys, result = _audited(keys, source, templates, retouches)
    findings = [*result.findings[:_MOST_FINDINGS], *_unshown(keys, source, templates)]
    emptied = [each for key in result.doubtful for each in _keys_behind(key, keys)]
    for key in emptied:
        keys = with_value(keys, key, None, keep_empty=True)
    ordered = {name: keys[name] for name in Case.model_fields if name in keys}
    return ReadBack(ordered, emptied, findings, result.on_history[:_MOST_FINDINGS])


def _audited(keys: Keys, source: Published, templates: Templates, retouches: object) -> tuple[Keys, Audit]:
    def audit_of(tried: Keys) -> Audit:
        wording = compose_wording(*settled(tried | {"retoques": retouches}, source.path), templates)
        return audit(compare(wording.document, source, known_errata=True, margins=False), wording.passages)

    result = audit_of(keys)
    # The wording follows the amounts, so of two amounts the one that it agrees with leaves fewer differences to show.
    amounts = [(key, text) for key, texts in result.doubtful.items() if len(key) == 3 for text in texts[:2]]
    others = [with_value(keys, key, text) for key, text in amounts if key[0] == "liquidaciones"]
    for tried in [*others[:4], *(trial_cases.readings(keys) if result.findings and source.prose.has_formulas else ())]:
        with suppress(ResolgenError):
            other = audit_of(tried)
            if len(other.findings) < len(result.findings) and other.doubtful.keys() >= result.doubtful.keys():
                keys, result = tried, other
    return keys, result


def _keys_behind(key: KeyPath, keys: Keys) -> list[KeyPath]:
    """A total that is in doubt puts each row's amount in doubt."""
    is_total = key[0] == "liquidaciones" and len(key) == 2
    return [(key[0], at, key[1]) for at in range(len(keys["liquidaciones"]))] if is_total else [key]


def _unshown(keys: Keys, source: Published, templates: Templates) -> list[Finding]:
    if source.prose.has_formulas:
        return []
    one, *others = (
        compose_resolution(*settled(each, source.path), templates, final=False).formulas
        for each in (keys, *trial_cases.readings(keys))
    )
    message = Phrase("Sus fórmulas no se pueden leer, y no consta la `lectura` del artículo 6.2: vale `impresa`.")
    finding = Finding(Caution.NOT_IN_SOURCE, message, "Compruébela en el original.", source.path)
    return [finding] if any(each != one for each in others) else []


def _about_the_source(finding: Finding, source: Published) -> Finding:
    if finding.file != source.path:
        return finding
    message = f"Lo que se lee no forma un caso válido. {finding.message}"
    return replace(finding, code=Fault.NOT_UNDERSTOOD, message=message, remedy="Revise el original.", line=None)
