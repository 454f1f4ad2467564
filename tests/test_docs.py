"""The pages that are made from declarations are current, and every link leads somewhere."""

import re

import pytest

from resolgen.case import fields
from resolgen.codes import Caution, Fault
from tests.support import ROOT

DOCS = ROOT / "docs"
MADE = "<!-- Made from {}; pytest --update-golden rewrites it. -->"


def key_lines(home, depth=0):
    """What only resolgen writes is named, and not described."""
    for key, each in home.keys.items():
        text = each.help if each.help != home.help else ""
        if each.type.choices and len(each.type.choices) < 8 and not any(name in text for name in each.type.choices):
            text += f" Valores: {', '.join(f'`{name}`' for name in each.type.choices)}."
        kinds = [name for name, kind in home.fields.items() if home.shape == "list" and key in kind.fields]
        if 0 < len(kinds) < len(home.fields):
            text += f" Solo en {', '.join(f'`{name}`' for name in kinds)}."
        is_described = each.traits.typed or key == "retoques"
        if each.keys and not is_described:
            text += f" Lleva {', '.join(f'`{name}`' for name in each.keys)}."
        name = f"**`{key}`**" if each.required else f"`{key}`"
        yield f"{'  ' * depth}- {name}: {text.strip()}"
        yield from key_lines(each, depth + 1) if is_described else ()


def test_the_keys(golden):
    intro = "Las que van en negrita son obligatorias en su bloque. Las reglas están en [Cases](manual/cases.md)."
    lines = [MADE.format("resolgen/case/"), "# Las claves de un caso", "", intro, "", *key_lines(fields.CASE), ""]
    golden(DOCS / "claves.md", "\n".join(lines))


def test_the_codes(golden):
    lines = [MADE.format("resolgen/codes.py"), "# Errores y avisos"]
    for title, codes in (
        ("Errores, que impiden generar el caso", Fault),
        ("Avisos, que alguien debe revisar", Caution),
    ):
        lines += ["", f"## {title}", "", *(f"- `{code}`: {code.cause}" for code in codes)]
    golden(DOCS / "avisos.md", "\n".join([*lines, ""]))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))], ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
