"""Keys, choices and findings in the words of the form, for staff who never see the file or the commands."""

import re
from collections.abc import Iterable, Sequence

from resolgen.case import fields
from resolgen.changes.differences import Difference
from resolgen.codes import Fault
from resolgen.findings import Finding
from resolgen.folder import COMMON_NAMES
from resolgen.phrases import Vocabulary, worded
from resolgen.spanish.text import listing
from resolgen.web.served_folder import Folder


def plainly(text: str) -> str:
    return worded(text, PAGE)


def _name_of(word: str) -> str:
    """A choice, a key, or a path such as `liquidaciones[1].provisional`. Any other word is the user's."""
    steps = re.findall(r"\[\w+\]|[^.\[]+", word)
    if all(fields.named(step) or step.startswith("[") for step in steps):
        return place(steps).partition(" (")[0]
    choices = (each.type.choices for home in fields.homes() for each in home.keys.values())
    return next((each[word] for each in choices if word in each), word)


PAGE = Vocabulary(
    key=_name_of,
    terms={
        "COMMON_FILE": "los valores comunes",
        "FOLDERS_COMMON_FILE": "los valores comunes",
        "ADD_IT": "",
        "THE_KEY": "el dato",
        "OF_THE_KEY": "del dato",
        "NEW_CASE": "«Nuevo caso»",
        "COMPARE": "«Comparar con otro texto»",
        "CALCULATION": "la pestaña «Cálculo»",
        "CASE_OPTION": "«Caso al que van»",
        "WITH_CASE_OPTION": "en «Caso al que van»",
        "IMPORT_THEM": "Impórtelos",
        "NAME_IT_OTHERWISE": "Cambie antes el nombre de ese caso",
        "ADD_A_CORRECTION": "pulse en su formulario «Añadir rectificación»",
        "USE_TEMPLATES": "póngalas en la carpeta _plantillas",
        "SEE_ALL_GAPS": "La gráfica los señala",
        "SEE_THE_PLOT": "la gráfica lo muestra",
    },
)


def place(key: Sequence[str | int]) -> str:
    """«Liquidación 1 · Cálculo · Horas · P6». An entry is an index, or a name in brackets."""
    names: list[str] = []
    for step, field in zip(key, fields.along(key), strict=True):
        if isinstance(step, str) and not step.startswith("["):
            field = field or next(iter(fields.named(step)), None)
            names.append(field.title if field else step)
        elif field and field.shape == "six":
            names.append(f"P{step + 1}" if isinstance(step, int) else step[1:-1])
        elif field and field.traits.entry:
            names[-1] = f"{field.traits.entry.capitalize()} {step + 1 if isinstance(step, int) else step[1:-1]}"
    return " · ".join(names)


def section(name: str) -> str:
    return f"Apartado {name}" if name.isdigit() else name.replace("indice", "índice").capitalize()


def problem(finding: Finding, folder: Folder) -> str:
    return folder.shorten(plainly(finding.message))


def explained(finding: Finding, folder: Folder) -> str:
    """What is wrong and how to mend it, without saying where."""
    remedy = "" if finding.accepted else plainly(finding.remedy)
    return " ".join(filter(None, (problem(finding, folder), folder.shorten(remedy), finding.lapsed)))


def said(finding: Finding, folder: Folder) -> str:
    where = place(finding.key[:-1] if "column" in finding.facts else finding.key)
    return f"{where}: {explained(finding, folder)}" if where else explained(finding, folder)


def located(finding: Finding, folder: Folder) -> str:
    """With the file, for where there are several."""
    if not finding.file:
        return said(finding, folder)
    name = "Valores comunes" if finding.file.name in COMMON_NAMES else folder.shorten(str(finding.file))
    line = f", línea {finding.line}" if finding.line and not finding.key else ""
    return f"{name}{line}: {said(finding, folder)}"


def changes(differences: Iterable[Difference]) -> list[tuple[str, str, str]]:
    """Each as its place, the old value and the new. Digests are left out."""
    rows = []
    for each in differences:
        field = fields.at(*each.steps)
        if not field or field.traits.listed:
            labels = field.type.choices if field else {}
            old, new = (labels.get(value, value) if value else "" for value in (each.old, each.new))
            rows.append((place(each.steps) or "Todo el archivo", old, new))
    return rows


def trouble(errors: Sequence[Finding], folder: Folder) -> str:
    """Why a case has no amounts, in a line. A missing price is said once, for all."""
    own = sorted((each for each in errors if not is_missing_price(each)), key=lambda each: "gaps" not in each.facts)
    if not own:
        return ""
    if all(each.code is Fault.MISSING_KEY and each.key and "gaps" not in each.facts for each in own):
        names = dict.fromkeys(place(each.key).rpartition(" · ")[2].partition(" (")[0] for each in own)
        return f"Por rellenar: {listing(names)}."
    first = explained(own[0], folder) if "gaps" in own[0].facts else said(own[0], folder)
    return f"{first} Y {len(own) - 1} más." if own[1:] else first


def missing_prices(findings: Iterable[Finding]) -> list[str]:
    """One message, however many cases need them."""
    if not (quarters := sorted({each.facts["unpriced"] for each in findings if is_missing_price(each)})):
        return []
    return [f"Falta el precio de {listing(quarters)}. Escríbalo en el libro, o en los valores comunes."]


def is_missing_price(finding: Finding) -> bool:
    return "unpriced" in finding.facts
