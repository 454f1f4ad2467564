"""`resolgen calc`."""

from resolgen.cli import console
from resolgen.cli.parameters import AsJson, CaseFile


def calc(case_file: CaseFile, as_json: AsJson = False) -> None:
    """Muestra el cálculo de un caso paso a paso, con sus datos, su resultado y su artículo."""
    from resolgen.document import TemplateChoice
    from resolgen.document.kinds import CALCULATION, untouched
    from resolgen.document.terminal import with_flat_formulas
    from resolgen.review import examine_file
    from resolgen.settlement.export import as_json as exported
    from resolgen.writers.txt import TextWriter

    examination = examine_file(case_file)
    case, settlement = examination.sound()
    if as_json:
        console.say_json(exported(case, settlement))
    else:
        document = with_flat_formulas(untouched(CALCULATION, case, settlement, TemplateChoice().of(case_file)))
        console.say(TextWriter(document, formula="{}").text())
    console.report(examination.findings)
