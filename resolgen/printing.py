"""One document of a case, in each format that is asked for. Every front gets its files from here."""

from collections.abc import Iterable

from resolgen import writers
from resolgen.case import Case
from resolgen.codes import Fault
from resolgen.document import Templates
from resolgen.document.kinds import Kind
from resolgen.findings import ResolgenError
from resolgen.phrases import Phrase
from resolgen.retouch.compose import compose
from resolgen.settlement import Settlement
from resolgen.writers.formats import SPREADSHEET


def files_of(
    kind: Kind,
    case: Case,
    settlement: Settlement,
    formats: Iterable[str],
    templates: Templates,
    *,
    engine: str | None,
    final: bool,
) -> dict[str, bytes]:
    if not kind.exists_for(case):
        message = Phrase("El caso no tiene datos de cálculo, así que no hay {kind}.", kind=kind.name)
        raise ResolgenError(case.finding(Fault.MISSING_KEY, ("liquidaciones",), message, Phrase("Añada `calculo`.")))
    files, document = {}, None
    for each in formats:
        if each == SPREADSHEET:
            from resolgen.spreadsheet.calculation import workbook_of

            files[each] = workbook_of(case, settlement, final=final)
        else:
            document = document or compose(kind, case, settlement, templates, final=final)
            files[each] = writers.write(document, each, templates, engine)
    return files
