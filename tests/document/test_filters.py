"""Text survives every filter, whether it comes straight from the case or out of a macro."""

import jinja2
import pytest

from resolgen.document import nodes
from tests.support import examined
from tests.writers.paper import job, with_body

NAME = """Aigües d'Exemple & fills <b>"Nord"</b> &amp; 5% {x}"""
SOURCES = {
    "the case": "proveedor.nombre",
    "a name": "proveedor",
    "a macro": "dice(proveedor)",
    "a block": "bloque",
    "escaped by hand": "(proveedor.nombre|e)",
}
PREAMBLE = "{% macro dice(x) %}{{ x }}{% endmacro %}{% set bloque %}{{ proveedor }}{% endset %}"
EXPRESSIONS = [
    *("X|upper", "X|lower", "X|title", "X|capitalize", "X|trim('A}')", "X|center(70)", "X|indent", "X|string"),
    *("X|replace('&', 'y')", """X|replace("'", "’")""", "X|replace('amp', '<')", "X|replace(old=';', new=X)"),
    *("X|truncate(22, true)", "X|truncate(32)", "X|wordwrap(12)", "X|reverse", "X|length", "X|wordcount"),
    *("X|list|join('.')", "'%s!'|format(X)", "'%s!' % X", "'{}!'.format(X)", "X|upper|lower|title", "X|urlencode"),
    *("[X, X]|map('upper')|join(' & ')", "(X ~ ' & co')|upper", "X|default('')|upper", "', '.join([X|string, 'y'])"),
    *("(X|string).upper()", "(X|string).split('&')[1]", "(X|string).replace('&', '+')"),
]


def paragraph(body):
    examination = examined(proveedor={"nombre": NAME, "instalacion": "nave"})
    return job(examination, with_body(f"{PREAMBLE}<p>{body}</p>"))[0].blocks[1].content


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_jinjas_own_filters_do_what_they_do_to_plain_text(source):
    lines = "¶".join(f"{{{{ {each} }}}}" for each in EXPRESSIONS)
    expected = " ".join(jinja2.Template(lines).render(X=NAME).split())
    assert nodes.plain(paragraph(lines.replace("X", source))).split("¶") == expected.split("¶")


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_our_filters_and_those_about_markup_keep_the_text(source):
    expected = {
        "{{ X|mayusculas }}": NAME.upper(),
        "{{ X|punto|punto }}": f"{NAME}.",
        "{{ [X, X]|enumeracion }}": f"{NAME} y {NAME}",
        "{{ [X, X]|map('mayusculas')|enumeracion|lower }}": f"{NAME} y {NAME}".lower(),
        "{{ X|striptags }}{{ X|forceescape }}": NAME * 2,
        "{% filter upper %}{{ X }}{% endfilter %}": NAME.upper(),
        "{% set y | mayusculas %}{{ X }}{% endset %}{{ y }}": NAME.upper(),
    }
    assert nodes.plain(paragraph("¶".join(expected).replace("X", source))).split("¶") == list(expected.values())


def test_a_filter_keeps_the_tags_of_a_macro_even_if_it_cuts_the_text():
    assert paragraph("{{ giro.Pmax|mayusculas }}") == (nodes.Run("P"), nodes.Run("MÁX,I", script="sub"))
    cut = "{% filter truncate(21) %}<b>{{ proveedor }}</b>{% endfilter %}"
    assert paragraph(cut) == (nodes.Run("Aigües d'Exemple...", bold=True),)
