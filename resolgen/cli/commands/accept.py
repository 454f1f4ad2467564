"""`resolgen accept`."""

from typing import Annotated

from typer import Option

from resolgen.cli import console
from resolgen.cli.parameters import Paths, TemplateFolder
from resolgen.cli.usage import WrongCall
from resolgen.codes import Caution
from resolgen.findings import ResolgenError
from resolgen.spanish.text import MisreadError, counted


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
    from resolgen.review.folder import examine_among_neighbours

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
