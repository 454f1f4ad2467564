"""Names with their article, and people with their honorific."""

import re
from dataclasses import dataclass

from resolgen.spanish.text import fold, joined

_FEMININE = re.compile(r"(d\. ?ª\.?|dª\.?|dña\.?|dna\.|(?-i:[Dd]\. ?a\b\.?|Da\.)|doña\b) *(?=\S)", re.IGNORECASE)
_MASCULINE = re.compile(r"(d\. *|d +|don +)(?=[^\W\dªº])", re.IGNORECASE)


@dataclass(frozen=True)
class Name:
    """A name as a sentence needs it. Only the stated article contracts, never an «El» of the name itself."""

    nombre: str
    articulo: str | None = None

    def __str__(self) -> str:
        return f"{self.articulo} {self.nombre}" if self.articulo else self.nombre

    @property
    def a(self) -> str:
        return f"al {self.nombre}" if self.articulo == "el" else f"a {self}"

    @property
    def de(self) -> str:
        return f"del {self.nombre}" if self.articulo == "el" else f"de {self}"

    @property
    def y(self) -> str:
        return joined("y", self)

    @property
    def inicial(self) -> str:
        """At the start of a sentence, where the article of a name in capitals is in capitals too."""
        if not self.articulo:
            return self.nombre
        article = self.articulo.upper() if self.nombre.isupper() else self.articulo.capitalize()
        return f"{article} {self.nombre}"

    @property
    def plural(self) -> bool:
        return self.articulo in ("los", "las")


def is_feminine(person: str) -> bool | None:
    """By the honorific; None when there is none."""
    if _FEMININE.match(person):
        return True
    return False if _MASCULINE.match(person) else None


def identity(person: str) -> str:
    """What tells one person from another: the name without honorific, post, case or accents."""
    honorific = _FEMININE.match(person) or _MASCULINE.match(person)
    return fold(person[honorific.end() if honorific else 0 :].split(",")[0]).strip(" .")
