"""A case and its settlement give findings: all that staff should hear before the board does."""

from resolgen.review.examination import Examination, examine, examine_file
from resolgen.review.neighbours import examine_all

__all__ = ["Examination", "examine", "examine_all", "examine_file"]
