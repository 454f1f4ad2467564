"""The templates turn a settled case into one semantic document, which every writer reads."""

from resolgen.document.choice import TemplateChoice
from resolgen.document.compose import compose_calculation, compose_document, compose_resolution, compose_wording
from resolgen.document.nodes import Document
from resolgen.document.templates import Templates

__all__ = [
    "Document",
    "TemplateChoice",
    "Templates",
    "compose_calculation",
    "compose_document",
    "compose_resolution",
    "compose_wording",
]
