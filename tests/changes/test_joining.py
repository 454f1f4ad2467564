import pytest

from resolgen.changes.joining import merge
from tests.support import CLEAN, GENERAL, NOWHERE

TEXT = GENERAL.read_text("utf-8")
FIRST, SECOND = "  - {tipo: texto, texto: uno}\n", "  - {tipo: texto, texto: dos}\n"


def merged(base, edited, onto, **options):
    result = merge(base.encode(), edited.encode(), onto.encode(), NOWHERE, **options)
    return result.content.decode(), result.clashes


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (("LIQ/DE/901", "LIQ/DE/7"), ("pd_kw: 1200", "pd_kw: 1300  # según REE")),
        (("precio: 50,10", "precio: 51"), ("precio: 47,25", "precio: 40")),
        (("precio: 50,10", "precio: 51"), ("0; 0; 1.710,5", "0; 0; 1,5")),
        (("    prevista_kw: 7000\n", ""), ("n: 6", "n: 7")),
        (("    - D. Consejero de Ejemplo\n", ""), ("D.ª Presidenta", "D. Presidente")),
    ],
)
def test_changes_to_different_values_are_both_kept(ours, theirs):
    assert merged(TEXT, TEXT.replace(*ours), TEXT.replace(*theirs)) == (TEXT.replace(*ours).replace(*theirs), [])


@pytest.mark.parametrize(("edited_wins", "kept"), [(True, "Haro"), (False, "Inca")])
def test_one_value_changed_in_two_ways_is_a_clash(edited_wins, kept):
    result = merged(CLEAN, CLEAN.replace("Logroño", "Haro"), CLEAN.replace("Logroño", "Inca"), edited_wins=edited_wins)
    assert result == (CLEAN.replace("Logroño", kept), [("proveedor", "instalacion")])


def test_an_edit_never_lands_on_an_entry_that_has_moved():
    base, moved = f"antecedentes:\n{FIRST}{SECOND}", f"antecedentes:\n{SECOND}{FIRST}"
    assert merged(base, base.replace("uno", "otro"), moved)[1] == [("antecedentes",)]
