"""The fixed wording as earlier releases had it, so that the retoques that quote it can be told from mistyped ones."""

import re
from collections.abc import Sequence
from dataclasses import replace

from resolgen.case import Case
from resolgen.document import nodes
from resolgen.retouch.passages import Passage

_OPERATOR = "Red Eléctrica de España, S.A."
_OWED = r"a cargo del? (?:\w+ )?{name}"
_CHANGES = (
    (
        rf"superan en (\S+ Euros) la (liquidación definitiva, importe a regularizar) {_OWED}",
        rf"exceden en \1 de la \2 a favor de {_OPERATOR}",
    ),
    (rf"{_OWED}(, que será considerada)", rf"a favor de {_OPERATOR}\1"),
    (r"(aprobación de la liquidación definitiva) correspondiente", r"\1 a abonar"),
    (r", sin que resulte[^.]* ni a cargo del proveedor(?=\. Esta liquidación)", ""),
    (r"\. Esta liquidación tiene en cuenta que el contrato.*(?:citada Orden|26 de julio)", ""),
    (r"(entre Red Eléctrica de España, S\.A\.) e ", r"\1 y "),
)
"""A pattern of today's words, where `{name}` is the provider's, and the words that they replaced.

Whoever rewords a template adds a pair at the top, as they are undone from the latest to the earliest.
"""


def formerly(passages: Sequence[Passage], case: Case) -> list[Passage]:
    """Those that have changed come as bare text."""
    name, result = re.escape(case.proveedor.nombre), []
    for passage in passages:
        text = passage.text
        for now, before in _CHANGES:
            text = re.sub(now.replace("{name}", name), before, text)
        result.append(passage if text == passage.text else replace(passage, content=(nodes.Run(text),), stretches=()))
    return result
