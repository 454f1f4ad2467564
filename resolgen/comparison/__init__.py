"""Compares a document with a published or edited text, word by word and section by section."""

from resolgen.comparison.alignment import compare
from resolgen.comparison.errata import read_errata
from resolgen.comparison.published import read_published
from resolgen.comparison.segments import Comparison

__all__ = ["Comparison", "compare", "read_errata", "read_published"]
