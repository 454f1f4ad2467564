import json

import jsonschema
import pytest
import yaml

from resolgen.case.model import json_schema
from tests.support import ROOT, stem


def as_an_editor_reads(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))


@pytest.mark.parametrize("path", sorted((ROOT / "cases").rglob("*.yaml")), ids=stem)
def test_the_schema_accepts_every_case(path):
    validator = jsonschema.Draft202012Validator(json_schema())
    assert [error.message for error in validator.iter_errors(as_an_editor_reads(path))] == []


@pytest.mark.parametrize("data", [{"fehca": "x"}, {"liquidaciones": [{}]}, {"antecedentes": [{"tipo": "otro"}]}])
def test_the_schema_rejects_wrong_keys(data):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data, json_schema())


def test_every_key_is_described():
    schema = json_schema()
    keys = [item for block in (schema, *schema["$defs"].values()) for item in block["properties"].items()]
    assert [name for name, key in keys if not key.get("description")] == []
