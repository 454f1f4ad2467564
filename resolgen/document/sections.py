"""Tells the headings that open the sections of a resolution, ours or anyone's."""

import re

from resolgen.case.retouches import INDEX, OPERATIVE, SUMMARY
from resolgen.spanish.text import fold

_UNNUMBERED = {"indice": INDEX, "resumen ejecutivo": SUMMARY, "resuelve": OPERATIVE}
_FIRST_WORDS = ("antecedentes", "regimen", "metodologia", "repercusiones", "facturacion", "calculo", "propuesta")
_NUMBERED = re.compile(r"([1-9])(?:\.-?|\)| )\s*([^\W\d]{5,})")


def section_opened_by(line: str) -> str:
    """Empty if it opens none."""
    numbered = _NUMBERED.match(line)
    if numbered and (fold(numbered[2]) in _FIRST_WORDS or (numbered[2].isupper() and line[1] == ".")):
        return numbered[1]
    return _UNNUMBERED.get(fold(line[:40]).strip(" .:_"), "")
