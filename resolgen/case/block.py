"""The base of every block of keys in a case file, and the way to declare a key."""

from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticKnownError

from resolgen.phrases import Phrase

MAX_ENTRIES = 200


class Block(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    identified_by: ClassVar[tuple[str, ...]] = ()
    """The keys that tell an entry from the others of its list."""
    never_corrected: ClassVar[tuple[str, ...]] = ()
    """Those of them with another value of which it is another entry, and takes nothing from this one."""

    @model_validator(mode="before")
    @classmethod
    def _empty_is_absent(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}


_LACKING = object()


def _present(value: Any) -> Any:
    if value is _LACKING:
        raise PydanticKnownError("missing")
    return value


MAY_BE_REQUIRED = BeforeValidator(_present)
"""Annotates a key that its block may ask for with `requiring`."""


def requiring(data: Any, *keys: str) -> Any:
    """A block's data, marked so that those keys are reported if they are absent."""
    return data | {key: _LACKING for key in keys if data.get(key) is None} if isinstance(data, dict) else data


@dataclass(frozen=True)
class Traits:
    """What a key is besides its type. The defaults suit a fact that staff type and the resolution may print."""

    entry: str = ""
    """What one entry of a list is called."""
    hint: str = ""
    """A tip for the form alone."""
    column: str | None = ""
    """Its heading in the workbook, if that is not its title. With None, the workbook does not carry it."""
    common: bool = False
    """Whether the folder's common values offer it."""
    confidential: bool = False
    """The resolution's templates are given neither it nor anything under it."""
    typed: bool = True
    """False if only resolgen writes it, so that neither the form nor the workbook has it."""
    listed: bool = True
    """False for a digest and the like, which the page leaves out of a list of changes."""


def key(title: str, description: str, default: Any = ..., **traits: Any) -> Any:
    """A key of the format. Its Spanish texts serve the schema, the messages, the form, the workbook and the docs."""
    declared = Field(default, title=title, description=Phrase(description))
    declared.metadata.append(Traits(**traits))
    return declared
