"""A case file becomes a validated, frozen `Case` that remembers its line numbers."""

from resolgen.case.loader import PartialCase, parse_case
from resolgen.case.model import Case

__all__ = ["Case", "PartialCase", "parse_case"]
