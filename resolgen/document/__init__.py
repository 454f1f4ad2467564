"""The templates turn a settled case into one semantic document, which every writer reads."""

from resolgen.document.nodes import Document
from resolgen.document.template_choice import TemplateChoice
from resolgen.document.templates import Templates

__all__ = [
    "Document",
    "TemplateChoice",
    "Templates",
]
