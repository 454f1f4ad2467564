"""The model's declarations as one tree, which the form, the workbook, the messages and the docs all read."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from resolgen.case import values
from resolgen.case.block import Block, Traits
from resolgen.case.model import Case
from resolgen.case.values import ValueType

Shape = Literal["value", "fixed", "six", "block", "list", "mapping"]
KIND = "tipo"
"""The key that tells apart the kinds of entry of one list."""

_TEXT: ValueType = get_args(values.Label)[1]


@dataclass(frozen=True, eq=False)
class Field:
    key: str
    shape: Shape
    title: str = ""
    help: str = ""
    required: bool = False
    traits: Traits = field(default_factory=Traits)
    type: ValueType = _TEXT
    """Of its value, or of each of its values."""
    fields: dict[str, "Field"] = field(default_factory=dict)
    """A block's keys; or a list's kinds of entry, by their `tipo`, or under "" when there is only one."""
    identified_by: tuple[str, ...] = ()
    never_corrected: tuple[str, ...] = ()

    def __getitem__(self, key: str) -> "Field":
        return self.keys[key]

    @cached_property
    def keys(self) -> dict[str, "Field"]:
        """A block's, or those of any of a list's entries."""
        if self.shape != "list":
            return self.fields
        keys: dict[str, Field] = {}
        if "" not in self.fields:
            kinds = {name: each[KIND].title for name, each in self.fields.items()}
            keys[KIND] = Field(KIND, "value", "Tipo", self.help, required=True, type=values.one_of(kinds))
        for entry in self.fields.values():
            keys |= {key: each for key, each in entry.fields.items() if key not in keys}
        return keys

    @property
    def public_keys(self) -> list[str]:
        """Its keys of one value that the resolution's templates are given."""
        single = (each for each in self.keys.values() if each.shape == "value" and each.traits.typed)
        return [each.key for each in single if not each.traits.confidential]

    def entry_name(self, entry: "Field") -> str:
        return self.traits.entry if "" in self.fields else entry[KIND].title


def along(path: Iterable[str | int]) -> list[Field | None]:
    """The field at each step of a key's path; a position gives that of its list, and an unknown key gives None."""
    found: list[Field | None] = []
    current: Field | None = CASE
    for step in path:
        if current and isinstance(step, str) and not step.startswith("["):
            current = current.keys.get(step)
        found.append(current)
    return found


def at(*path: str | int) -> Field | None:
    return along(path)[-1] if path else CASE


def named(key: str) -> tuple[Field, ...]:
    """Every field with that key, the nearest to the top first."""
    return _by_key().get(key, ())


def holds_six(key: str) -> bool:
    return any(each.shape == "six" for each in named(key))


def types_under(key: str) -> list[ValueType]:
    """For a caller that has only a key's name. Few names have more than one."""
    return list(dict.fromkeys(each.type for each in named(key) if each.shape in ("value", "six"))) or [_TEXT]


def homes() -> Iterator[Field]:
    """The case and each block or list under it, the nearest to the top first."""
    waiting = deque([CASE])
    while waiting:
        yield (home := waiting.popleft())
        waiting += (each for each in home.keys.values() if each.keys)


def typed(declared: Field) -> Field:
    """Without the keys that only resolgen writes."""
    return replace(declared, fields={key: typed(each) for key, each in declared.fields.items() if each.traits.typed})


@cache
def _by_key() -> dict[str, tuple[Field, ...]]:
    found: dict[str, tuple[Field, ...]] = {}
    for home in homes():
        found |= {key: (*found.get(key, ()), each) for key, each in home.keys.items()}
    return found


def _block(model: type[Block]) -> Field:
    ordered = sorted(model.model_fields.items(), key=lambda item: item[0] != KIND)
    fields = {key: _field(key, info) for key, info in ordered}
    return Field("", "block", fields=fields, identified_by=model.identified_by, never_corrected=model.never_corrected)


def _field(key: str, info: FieldInfo) -> Field:
    parts = [*info.metadata, *_parts(info.annotation)]
    traits = next(each for each in parts if isinstance(each, Traits))
    blocks = [_block(each) for each in parts if isinstance(each, type) and issubclass(each, Block)]
    types = [each for each in parts if isinstance(each, ValueType)]
    one = Field("", "value", type=types[-1]) if types else Field("", "fixed")
    if Literal in parts:
        bare = replace(one, type=values.one_of(get_args(info.annotation)))
    elif any(each is values.SIX for each in parts):
        bare = replace(one, shape="six")
    elif dict in parts:
        bare = replace(one, shape="mapping")
    elif tuple in parts:
        entries = blocks or [one]
        kinds = {next(iter(each[KIND].type.choices)) if blocks[1:] else "": each for each in entries}
        bare = replace(entries[0], shape="list", fields=kinds)
    else:
        bare = blocks[0] if blocks else one
    title, description = info.title or key, info.description or ""
    return replace(bare, key=key, title=title, help=description, required=info.is_required(), traits=traits)


def _parts(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for each in get_args(annotation):
        yield from _parts(each)


CASE = _block(Case)
