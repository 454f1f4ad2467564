"""Whatever is typed in the form is what the saved file shows when it is opened again."""

import random

import pytest

from resolgen.case.loader import read_keys
from resolgen.changes.editing import edit
from resolgen.folder.starter import starter
from resolgen.web import form
from resolgen.web.form import case_fields
from tests.support import AGREEMENT, AWKWARD_NAME, EXAMPLE_CASES, NOWHERE

FILES = [starter(), b"", AGREEMENT.read_bytes(), *(path.read_bytes() for path in EXAMPLE_CASES[:4])]
TEXTS = ["", "", "1,5", "5;060", "a: b #c", "null", "- x", "[y", "“z”", AWKWARD_NAME]


def values_of(content):
    return form.shown(case_fields(), read_keys(content, NOWHERE).data)


def typed_over(field, value, chance):
    """The form's value after some edits at random."""
    if field.shape == "fixed" or form.is_mapping(field) or chance.random() < 0.4:
        return value
    if field.shape == "block":
        return {key: typed_over(each, value[key], chance) for key, each in field.fields.items()}
    if field.shape == "six":
        return [chance.choice([cell] * 5 + TEXTS) for cell in value]
    if field.shape != "list":
        return chance.choice(TEXTS)
    added = [{"origin": None, "value": form.shown(chance.choice(list(field.fields.values())), None)}]
    entries = chance.sample(value + added, chance.randint(0, len(value) + 1))
    return [
        each | {"value": typed_over(form.entry_field(field, each["value"]), each["value"], chance)} for each in entries
    ]


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_saving_again_and_again_keeps_the_values_and_the_comments(seed):
    chance = random.Random(seed)
    content = original = chance.choice(FILES)
    for _ in range(3):
        sent = typed_over(case_fields(), values_of(content), chance)
        content = edit(content, form.case_changes(case_fields(), read_keys(content, NOWHERE).data, {}, sent), NOWHERE)
        assert form.without_origins(values_of(content)) == form.without_origins(sent)
    comments = [line.strip() for line in original.split(b"\n") if line.strip().startswith(b"#")]
    assert [comment for comment in comments if comment not in content] == []


@pytest.mark.parametrize(
    ("rows", "written"),
    [
        ([("2017T1", "50,10"), ("2017 t2", "49"), ("", "")], "  2017T1: 50,10  # OMIE\n  2017T2: 49\n"),
        ([("2017T2", "49")], "  # OMIE\n  2017T2: 49\n"),
        (
            [("2017T1", "1"), ("2017T1", "2"), ("", "3")],
            "  2017T1: 1  # OMIE\n  fila_2_repetida: 2\n  fila_3_sin_trimestre: 3\n",
        ),
    ],
)
def test_no_typed_price_is_dropped(rows, written):
    content = b"precios:\n  2017T1: 50,10  # OMIE\n"
    sent = values_of(content) | {"precios": [{"origin": None, "value": {"trimestre": q, "precio": p}} for q, p in rows]}
    changes = form.case_changes(case_fields(), read_keys(content, NOWHERE).data, {}, sent)
    assert edit(content, changes, NOWHERE).decode() == f"precios:\n{written}"
