"""The commands that take a case towards its signature."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from resolgen.cli import console
from resolgen.cli.usage import AsJson, Engine, Paths, TemplateFolder, WrongCall, chosen_engine
from resolgen.codes import Caution, Fault
from resolgen.findings import ResolgenError, has_errors
from resolgen.spanish.text import MisreadError, counted, listing

if TYPE_CHECKING:
    from resolgen.review import Examination


def check(
    paths: Paths,
    as_json: AsJson = False,
    strict: Annotated[bool, Option("--strict", help="Falla también con avisos que no estén aceptados.")] = False,
    templates: TemplateFolder = None,
) -> int:
    """Revisa los casos y da todos sus errores y avisos, sin generar nada."""
    from resolgen.folder.discovery import find_cases
    from resolgen.folder.own_templates import skipped_templates
    from resolgen.full_review import completed
    from resolgen.review import examine_all

    examinations = completed(examine_all(find_cases(paths)), templates)
    findings = list(dict.fromkeys(finding for each in examinations for finding in each.findings))
    cases = len(examinations) - sum(finding.code == Caution.SKIPPED_FOLDER for finding in findings)
    findings += skipped_templates((each.path.parent for each in examinations), templates)
    errors = sum(finding.level == "error" for finding in findings)
    accepted = sum(finding.accepted for finding in findings)
    warnings = len(findings) - errors - accepted
    if as_json:
        console.say_json([finding.as_json() for finding in findings])
    else:
        console.report(findings)
        counts = [counted(errors, "error", "errores"), counted(warnings, "aviso")]
        counts += [counted(accepted, "aviso aceptado", "avisos aceptados")] if accepted else []
        console.say(f"{counted(cases, 'caso revisado', 'casos revisados')}: {listing(counts)}.")
    return int(bool(errors or (strict and warnings)))


def accept(
    paths: Paths,
    codes: Annotated[list[str], Option("--code", metavar="CÓDIGO", help="El del aviso; puede repetirse la opción.")],
    who: Annotated[str, Option("--by", metavar="NOMBRE", help="Quién lo acepta; el usuario del equipo si falta.")] = "",
    reason: Annotated[str, Option("--reason", metavar="MOTIVO", help="Por qué; queda anotado con el aviso.")] = "",
    templates: TemplateFolder = None,
) -> int:
    """Da por revisado un aviso en los casos que lo tienen.

    La aceptación caduca si después cambia aquello de lo que avisa, o el expediente, el proveedor o los importes.
    La redacción que es igual en todos los casos se acepta para toda la carpeta que se indique, hasta que cambie.
    """
    from resolgen.case.values import choose
    from resolgen.document import TemplateChoice
    from resolgen.folder import COMMON_NAMES
    from resolgen.folder.discovery import find_cases
    from resolgen.full_review import accepting, completed
    from resolgen.review.acceptance import Signature
    from resolgen.review.neighbours import examine_among_neighbours

    try:
        wanted = {choose(code, [each.value for each in Caution]) for code in codes}
    except MisreadError as error:
        raise WrongCall(f"{error.problem} {error.remedy}") from None
    choice = TemplateChoice(templates)
    examinations = completed(examine_among_neighbours(find_cases(paths)), choice)
    chosen, errors = [], []
    for examination in examinations:
        warnings = [each for each in examination.unreviewed if each.code in wanted]
        if warnings and all(map(examination.mark_of, warnings)):
            chosen.append((examination, warnings))
        else:
            errors += [each for each in examination.findings if each.level == "error"]
    unwritten = set()
    for proposal in accepting(chosen, Signature(who, reason), choice, _whole_folders(paths, examinations)):
        try:
            proposal.apply()
        except ResolgenError as error:
            errors += error.findings
            unwritten.add(proposal.path.parent if proposal.path.name in COMMON_NAMES else proposal.path)
    done = [(each.path, warnings) for each, warnings in chosen if unwritten.isdisjoint((each.path, each.path.parent))]
    lines = [f"{path}: aceptado [{each.code}] {each.message}" for path, warnings in done for each in warnings]
    console.report(errors)
    for line in (
        *lines,
        f"{counted(len(lines), 'aviso aceptado', 'avisos aceptados')} en {counted(len(done), 'caso')}.",
    ):
        console.say(line)
    if not any(finding.code in wanted for each in examinations for finding in each.findings):
        console.note("nota: ninguno de esos casos tiene ese aviso.")
    return int(bool(errors))


def approve(
    paths: Paths,
    who: Annotated[str, Option("--by", metavar="NOMBRE", help="Quién lo anota; el usuario del equipo si falta.")] = "",
    signed: Annotated[
        Path | None, Option("--signed", metavar="ARCHIVO", help="El PDF firmado de un caso, ahora o más tarde.")
    ] = None,
    engine: Engine = None,
    templates: TemplateFolder = None,
    undo: Annotated[bool, Option("--undo", help="Retira una aprobación anotada por error.")] = False,
    reason: Annotated[str, Option("--reason", metavar="MOTIVO", help="Por qué se retira; --undo lo exige.")] = "",
) -> int:
    """Guarda en _aprobadas lo que ha aprobado la Sala: los casos listos para firmar, o sus rectificaciones.

    Desde entonces sus documentos no cambian, pase lo que pase con el caso, las plantillas o el programa.
    """
    from resolgen.batch import approving
    from resolgen.batch.job import Options
    from resolgen.cli import approve_run
    from resolgen.document import TemplateChoice
    from resolgen.folder.discovery import find_cases
    from resolgen.review.acceptance import Signature

    if undo != bool(reason.strip()) or (undo and signed):
        raise WrongCall("--undo y --reason van juntos, y sin --signed.")
    cases, signature = list(find_cases(paths)), Signature(who, reason)
    if signed and len(cases) != 1:
        raise WrongCall("con --signed hay que indicar un solo caso.")
    options = Options(TemplateChoice(templates), engine=chosen_engine(engine))
    with approving.locked(cases):
        if undo:
            return approve_run.undo(cases, paths, signature)
        return approve_run.approve(cases, paths, options, signature, signed)


def status(paths: Paths, as_json: AsJson = False, templates: TemplateFolder = None) -> int:
    """Dice cómo está cada caso, con su plazo y sus importes, y qué proveedores de la temporada anterior faltan."""
    from resolgen.batch.standing import missing_providers, standing_of
    from resolgen.cli.status_table import lines
    from resolgen.folder.discovery import find_cases
    from resolgen.full_review import completed
    from resolgen.review.neighbours import examine_among_neighbours

    examinations = completed(examine_among_neighbours(find_cases(paths)), templates)
    cases = [each for each in examinations if os.path.isfile(each.path)]
    standings = [*map(standing_of, cases), *missing_providers(cases, _whole_folders(paths, cases))]
    if as_json:
        console.say_json([each.as_json() for each in standings])
    else:
        console.show(lines(standings))
    unread = [finding for each in examinations if not os.path.isfile(each.path) for finding in each.findings]
    unread += [finding for each in cases for finding in each.findings if finding.code is Fault.ALTERED_RECORD]
    console.report(unread)
    return int(has_errors(unread))


def _whole_folders(paths: list[Path], examinations: list["Examination"]) -> set[Path]:
    """Those that were named, and their subfolders."""
    named = [path for path in paths if os.path.isdir(path)]
    places = {each.path.parent for each in examinations}
    return {place for place in places if any(place.is_relative_to(path) for path in named)}
