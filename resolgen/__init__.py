"""Drafts the CNMC's interruptibility settlement resolutions. The names below are the whole public API."""

from typing import TYPE_CHECKING, Any

from resolgen.version import __version__

if TYPE_CHECKING:
    from resolgen.api import Case, Comparison, Finding, ResolgenError, Settlement, check, compare, load, render, settle

__all__ = [
    "Case",
    "Comparison",
    "Finding",
    "ResolgenError",
    "Settlement",
    "__version__",
    "check",
    "compare",
    "load",
    "render",
    "settle",
]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a command pays only for the parts that it needs.
    if name not in __all__:
        raise AttributeError(f"module 'resolgen' has no attribute {name!r}")
    from resolgen import api

    return getattr(api, name)
