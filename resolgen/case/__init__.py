"""A case file becomes a validated, frozen `Case` that remembers its line numbers."""

from resolgen.case.loader import COMMON_NAMES, Reading, common_file, read_case
from resolgen.case.model import Case

__all__ = ["COMMON_NAMES", "Case", "Reading", "common_file", "read_case"]
