"""`resolgen check`."""

from typing import Annotated

from typer import Option

from resolgen.cli import console
from resolgen.cli.parameters import AsJson, Paths, TemplateFolder
from resolgen.codes import Caution
from resolgen.spanish.text import counted, listing


def check(
    paths: Paths,
    as_json: AsJson = False,
    strict: Annotated[bool, Option("--strict", help="Falla también con avisos que no estén aceptados.")] = False,
    templates: TemplateFolder = None,
) -> int:
    """Revisa los casos y da todos sus errores y avisos, sin generar nada."""
    from resolgen.folder.discovery import find_cases
    from resolgen.folder.template_files import skipped_templates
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
