"""The base of every block of keys in a case file."""

from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field, model_validator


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


def key(title: str, description: str, default: Any = ...) -> Any:
    """A key of the format. Its Spanish texts serve the schema, the messages and the web form."""
    return Field(default, title=title, description=description)
