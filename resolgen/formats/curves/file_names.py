"""The distributors' kinds of file, and what a file's name says: its kind, its generation date and its version."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

CONSUMPTION = ("F1", "F1QH", "F3", "F5", "F5D", "RF5D", "P1", "P1D", "P2", "P2D", "P5D")
BY_QUARTERS = ("F1QH", "P2", "P2D")
NOT_CONSUMPTION = {"A5D": "la energía autoconsumida", "B5D": "la energía generada"}

_KNOWN = "|".join((*CONSUMPTION, *NOT_CONSUMPTION))
_LONGER = "|".join(kind for kind in (*CONSUMPTION, *NOT_CONSUMPTION) if len(kind) > 2)
# In the order in which they are believed. «P1» in the middle of a name may well be a tariff period.
_NAMES = (
    re.compile(rf"(?i)(?<![a-z0-9])(?P<kind>{_KNOWN})(?P<numbers>_[0-9]{{4}}(?:_[0-9]+)*)(?![0-9])"),
    re.compile(r"(?i)^(?P<kind>[a-z]{1,2}[0-9][a-z]{0,5})(?P<numbers>_[0-9]{4}(?:_[0-9]+)+)"),
    re.compile(r"^(?P<kind>[A-Z][A-Z0-9]+)(?P<numbers>_[0-9]{4}(?:_[0-9]+)+)\.[0-9]+$"),
    re.compile(rf"(?i)(?<![a-z0-9])(?P<kind>^(?:{_KNOWN})|{_LONGER})(?P<numbers>)(?![a-z0-9])"),
)
_VERSION = re.compile(r"\.([0-9]{1,3})$")
_ADDED_ON_SAVING = re.compile(r"(?i)(?: ?\([0-9]+\)|\.(?:txt|csv|xlsx|bz2|gz|xz))+$")


@dataclass(frozen=True)
class Issue:
    """One publication of some readings."""

    kind: str
    """Empty if the name does not say."""
    stem: str
    """What all the versions of one file share."""
    generated: date | None
    version: int | None

    @classmethod
    def named(cls, name: str) -> "Issue":
        match = next(filter(None, (pattern.search(name) for pattern in _NAMES)), None)
        bare = _ADDED_ON_SAVING.sub("", name) if match else name
        version = _VERSION.search(bare)
        stem = match["kind"] + match["numbers"] if match and match["numbers"] else _VERSION.sub("", bare)
        return cls(
            match["kind"].upper() if match else "",
            stem.upper(),
            _last_date(match["numbers"]) if match else None,
            int(version[1]) if version else None,
        )

    @property
    def is_official(self) -> bool:
        """Whether the name alone shows that the file should be a curve."""
        return self.kind in (*CONSUMPTION, *NOT_CONSUMPTION) and None not in (self.generated, self.version)

    def replaces(self, other: "Issue") -> bool:
        """Versions start again from 0 with each generation date (BOE-A-2015-6203, annex, b)."""
        if (self.kind, other.kind) == ("RF5D", "F5D"):
            # An F5D issued after the claim was answered may be a new bill's.
            return not (self.generated and other.generated) or self.generated >= other.generated
        if self.kind != other.kind:
            return False
        if self.generated and other.generated and self.generated != other.generated:
            return self.generated > other.generated
        if self.version is None or other.version is None:
            return False
        return self.stem == other.stem and self.version > other.version


def _last_date(numbers: str) -> date | None:
    last = numbers.rpartition("_")[2]
    with suppress(ValueError):
        return date.fromisoformat(last) if len(last) == len("20170310") else None
    return None
