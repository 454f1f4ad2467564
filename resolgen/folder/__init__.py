"""A folder of cases: finding them, their common values, changing a file, and its history."""

from resolgen.folder.common import COMMON_NAMES, common_file, read_case

SUMMARY_NAME = "resumen.xlsx"

__all__ = ["COMMON_NAMES", "SUMMARY_NAME", "common_file", "read_case"]
