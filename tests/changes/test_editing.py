"""A change touches its own value, and leaves the rest of the file as it was typed."""

import re

import pytest

from resolgen import ResolgenError
from resolgen.case.source import parse
from resolgen.changes.editing import KEEP, Items, edit
from tests.support import AWKWARD_NAME, NOWHERE

TEXT = """\
# Arriba
Fecha:   28/11/2018   # pendiente de confirmar
lugar:
mi_nota: [a,  b]
filas:
# primera
-   importe: 010   # ojo
    # dentro
    nota: >
      dos
      líneas
# segunda
-   {importe: "2 # no es comentario"}
# Abajo
"""


def edited(change, text=TEXT):
    return edit(text.encode(), change, NOWHERE).decode()


def test_no_change_gives_the_same_bytes():
    assert edit(TEXT.encode("utf-16"), {"fecha": "28/11/2018"}, NOWHERE) == TEXT.encode("utf-16")


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        ({"fecha": "1/12/2018"}, "Fecha:   28/11/2018", "Fecha: 1/12/2018"),
        ({"fecha": None}, "Fecha:   28/11/2018", "Fecha:"),
        ({"lugar": "Inca #2"}, "lugar:\n", "lugar: 'Inca #2'\n"),
        ({"lugar": {"a": "b"}}, "lugar:\n", "lugar:\n  a: b\n"),
        ({"fecha": KEEP, "nueva": "sí"}, "confirmar\n", "confirmar\nnueva: sí\n"),
        ({"filas": Items([(0, {"nota": "una"}), (1, KEEP)])}, "nota: >\n      dos\n      líneas", "nota: una"),
        ({"filas": Items([(0, KEEP), (1, KEEP), (None, {"importe": "3"})])}, "# Abajo", "- importe: 3\n# Abajo"),
        ({"filas": Items([(0, KEEP), (1, {"importe": "4"})])}, '  {importe: "2 # no es comentario"}', "importe: 4"),
    ],
)
def test_only_the_value_changes(change, before, after):
    assert edited(change) == TEXT.replace(before, after)


def test_entries_move_with_their_comments():
    moved = edited({"filas": Items([(1, KEEP), (0, KEEP)])})
    assert sorted(moved.split("\n")) == sorted(TEXT.split("\n"))
    assert parse(moved.encode(), NOWHERE).data["filas"][1]["importe"] == "010"
    assert moved.index("# segunda") < moved.index("# primera") < moved.index("010")


@pytest.mark.parametrize("entries", [[(1, KEEP)], []])
def test_comments_outlive_a_removed_entry_in_their_place(entries):
    result = edited({"filas": Items(entries)})
    assert "010" not in result
    assert re.findall(r"# (primera|ojo|dentro|segunda|Abajo)", result) == [
        "primera",
        "ojo",
        "dentro",
        "segunda",
        "Abajo",
    ]


@pytest.mark.parametrize("text", [AWKWARD_NAME, "null", "“así”", "a: b", "- x", "[x]", "010"])
def test_any_text_reads_back_the_same(text):
    assert parse(edited({"lugar": text}).encode(), NOWHERE).data["lugar"] == text


def test_windows_line_ends_stay():
    assert edited({"a": "2"}, "a: 1\r\nb: 1\r\n") == "a: 2\r\nb: 1\r\n"


def test_a_change_that_an_alias_would_spread_is_refused():
    with pytest.raises(ResolgenError, match="Editar como texto"):
        edited({"a": "2"}, "a: &x 1\nb: *x\n")
