"""Whatever is typed in the form is what the saved file shows when it is opened again."""

import random

import pytest

from resolgen.case.loader import read_keys
from resolgen.folder.editing import edit
from resolgen.folder.writing import starter
from resolgen.web import form
from resolgen.web.fields import case_fields
from tests.support import AGREEMENT, AWKWARD_NAME, EXAMPLE_CASES, NOWHERE

FILES = [starter(), b"", AGREEMENT.read_bytes(), *(path.read_bytes() for path in EXAMPLE_CASES[:4])]
TEXTS = ["", "", "1,5", "5;060", "a: b #c", "null", "- x", "[y", "“z”", AWKWARD_NAME]


def values_of(content):
    return form.shown(case_fields(), read_keys(content, NOWHERE).data)


def typed_over(field, value, chance):
    """The form's value after some edits at random."""
    if field.kind == "fixed" or chance.random() < 0.4:
        return value
    if field.kind == "block":
        return {key: typed_over(each, value[key], chance) for key, each in field.fields.items()}
    if field.kind == "six":
        return [chance.choice([cell] * 5 + TEXTS) for cell in value]
    if field.kind != "list":
        return chance.choice(TEXTS)
    added = [{"origin": None, "value": form.shown(chance.choice(list(field.fields.values())), None)}]
    entries = chance.sample(value + added, chance.randint(0, len(value) + 1))
    return [
        each | {"value": typed_over(form.entry_field(field, each["value"]), each["value"], chance)} for each in entries
    ]


def without_origins(value):
    if isinstance(value, dict):
        return {key: without_origins(each) for key, each in value.items() if key != "origin"}
    return list(map(without_origins, value)) if isinstance(value, list) else value


@pytest.mark.parametrize("seed", range(40))
def test_saving_again_and_again_keeps_the_values_and_the_comments(seed):
    chance = random.Random(seed)
    content = original = chance.choice(FILES)
    for _ in range(3):
        sent = typed_over(case_fields(), values_of(content), chance)
        content = edit(content, form.case_changes(case_fields(), read_keys(content, NOWHERE).data, {}, sent), NOWHERE)
        assert without_origins(values_of(content)) == without_origins(sent)
    comments = [line.strip() for line in original.split(b"\n") if line.strip().startswith(b"#")]
    assert [comment for comment in comments if comment not in content] == []
