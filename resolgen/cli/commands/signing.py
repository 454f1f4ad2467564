"""The commands that take a case towards its signature."""

from typing import Annotated

from typer import Option

from resolgen.cli import console
from resolgen.cli.usage import AsJson, Paths, TemplateFolder, WrongCall
from resolgen.codes import Caution
from resolgen.findings import ResolgenError
from resolgen.spanish.text import MisreadError, counted, listing


def check(
    paths: Paths,
    as_json: AsJson = False,
    strict: Annotated[bool, Option("--strict", help="Falla también con avisos que no estén aceptados.")] = False,
    templates: TemplateFolder = None,
) -> int:
    """Revisa los casos y da todos sus errores y avisos, sin generar nada."""
    from resolgen.folder.discovery import find_cases
    from resolgen.folder.own_templates import skipped_templates
    from resolgen.retouch.review import with_retouches
    from resolgen.review import examine_all

    examinations = with_retouches(examine_all(find_cases(paths)), templates)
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
    templates: TemplateFolder = None,
) -> int:
    """Da por revisado un aviso en los casos que lo tienen.

    La aceptación caduca si después cambia aquello de lo que avisa, o el expediente, el proveedor o los importes.
    """
    from resolgen.case.values import choose
    from resolgen.folder.discovery import find_cases
    from resolgen.retouch.review import with_retouches
    from resolgen.review.neighbours import examine_among_neighbours

    try:
        wanted = {choose(code, [each.value for each in Caution]) for code in codes}
    except MisreadError as error:
        raise WrongCall(f"{error.problem} {error.remedy}") from None
    accepted, cases, failed, seen = 0, 0, False, False
    for examination in with_retouches(examine_among_neighbours(find_cases(paths)), templates):
        seen |= any(each.code in wanted for each in examination.findings)
        chosen = [each for each in examination.unreviewed if each.code in wanted]
        try:
            if chosen or examination.failed:
                examination.accepting(chosen, who).apply()
                accepted, cases = accepted + len(chosen), cases + 1
                for finding in chosen:
                    console.say(f"{examination.path}: aceptado [{finding.code}] {finding.message}")
        except ResolgenError as error:
            console.report(each for each in error.findings if each.level == "error")
            failed = True
    console.say(f"{counted(accepted, 'aviso aceptado', 'avisos aceptados')} en {counted(cases, 'caso')}.")
    if not seen:
        console.note("nota: ninguno de esos casos tiene ese aviso.")
    return int(failed)
