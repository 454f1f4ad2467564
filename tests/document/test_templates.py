"""Users' own templates."""

import pytest

import resolgen
from resolgen.document import Templates
from resolgen.document.variables import public_variables
from resolgen.formats import formula
from resolgen.formats.containers import open_pdf
from resolgen.review import examine_file
from resolgen.writers import pdf_typst
from tests.support import GENERAL, ROOT

PART = "apartados/5-liquidacion-provisional.html"


@pytest.fixture
def render(tmp_path):
    def with_files(files, file_format="txt", **options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return resolgen.render(resolgen.load(GENERAL), file_format, templates=tmp_path, **options)

    return with_files


def test_one_template_is_replaced_and_the_rest_stay(render):
    text = render(
        {PART: "<p>Año {{ fecha }}: <b>{{ total.provisional }}</b>, {{ ley.kp }}</p>".encode("cp1252")}
    ).decode()
    assert "Año 28 de noviembre de 2018: 1.100.000,00, 3,125" in text
    assert "Del mismo modo" not in text
    assert "RESUELVE" in text


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ("<p>{{ provedor }}</p>", "No existe el dato «provedor»"),
        ("<p>{{ total.pagado }}</p>", "No existe el dato «pagado»"),
        ("<p>{{ filas[0].datos }}</p>", "No existe el dato «datos»"),
        ("<p>{{ incumplimientos[0].pd_kw }}</p>", "No existe el dato «pd_kw»"),
        ("<p>{{ ley.limite_nacional }}</p>", "un dato que este caso no tiene"),
        ("<p>{{ total }}</p>", "no es un texto"),
        ("<p>{{ 1 / 3 }}</p>", "no es un texto"),
        ("<p>{{ fecha|bonita }}</p>", "No existe el filtro"),
        ("<p>{{ lugar|euros }}</p>", "algo que no admite"),
        ("<p>{{ fecha </p>", "mal escrita"),
        ("<p>{{ lugar.__class__.__mro__ }}</p>", "no está permitido"),
        ('{% include "../pyproject.toml" %}', "No existe la plantilla"),
        ("<div>x</div>", "<div> no existe"),
        ('<p><img src="x.png"></p>', "<img> no existe"),
        ('<p style="color: red">x</p>', "no admite style"),
        ("<p>sin cerrar", "<p> no se cierra"),
        ("<p>a</p></p>", "sin haberse abierto"),
        ("<p>a</p> suelto", "fuera de un párrafo"),
        ("<table><tbody><tr><td>a</td></tr></tbody></table>", "cabecera"),
        (r"<formula>\sqrt{2}</formula>", "No se entiende la fórmula"),
        (r"<formula>\frac{1}{2</formula>", "No se entiende la fórmula"),
        ('<h2 id="propuesta" class="x">a</h2>', "no admite class"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_line(render, tmp_path, mistake, cause):
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render({PART: f"{{# Nota #}}\n<p>Bien</p>\n{mistake}"})
    (finding,) = refusal.value.findings
    assert (finding.file, finding.line) == (tmp_path / PART, 3)
    assert cause in finding.text


def test_a_folder_that_replaces_nothing_is_refused(render):
    with pytest.raises(resolgen.ResolgenError, match="no sustituye ninguna"):
        render({"antecedentes.html": "<p>x</p>"})


LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><rect width="90" height="30" fill="#00f"/></svg>'


def test_a_logo_is_printed(render, engine):
    with open_pdf(render({"logo.svg": LOGO}, "pdf", engine=engine)) as pdf:
        head = pdf[1].render().to_pil().convert("RGB").crop((0, 0, 300, 90))
    assert (0, 0, 255) in dict(map(reversed, head.getcolors(10**5)))


def test_a_damaged_logo_is_an_error_in_every_format(render, engine):
    for file_format in ("pdf", "docx"):
        with pytest.raises(resolgen.ResolgenError, match=r"logo\.png.*no se puede leer"):
            render({"logo.png": b"no es una imagen"}, file_format, engine=engine)


@pytest.mark.parametrize(
    "mistakes",
    [
        {"estilo.css": "p { colour: red }", "estilo.typ": "#nada"},
        {"estilo.css": "body { background: url(falta.png) }", "estilo.typ": '#image("falta.png")'},
        {
            "estilo.css": f"@import url({(ROOT / 'templates' / 'estilo.css').as_uri()});",
            "estilo.typ": '#read("../__init__.py")',
        },
    ],
)
def test_a_mistake_in_a_style_is_an_error_at_its_line(render, engine, mistakes):
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render({name: f"\n{text}" for name, text in mistakes.items()}, "pdf", engine=engine)
    (finding,) = refusal.value.findings
    assert (finding.file.stem, finding.line) == ("estilo", 2)


def test_a_typst_package_is_refused_before_anything_is_compiled(tmp_path):
    (tmp_path / "estilo.typ").write_text('#import "@local/paquete:0.1.0"')
    with pytest.raises(resolgen.ResolgenError, match="no se conecta a la red"):
        pdf_typst._sources(Templates.load(tmp_path))


@pytest.mark.parametrize(
    ("latex", "line"),
    [
        (r"0,78 \frac{H - 2100}{H}", "0,78 (H − 2100)/H"),
        (r"\left( 1 + \frac{N}{N_t} \right)^3", "(1 + N/N_t)^3"),
        (r"\sum_{j=1}^6 E_j \alpha_j", "∑_{j=1}^6 E_j α_j"),
        (r"5 % + 1", "5% + 1"),
    ],
)
def test_a_formulas_text_alternative_reads_back_the_same(latex, line):
    assert formula.linear(formula.parse(latex)) == line
    assert formula.linear(formula.parse(line)).replace(" ", "") == line.replace(" ", "")


def test_every_variable_is_documented():
    manual = (ROOT / "docs" / "templates.md").read_text("utf-8")
    assert [
        name for name in public_variables(*examine_file(GENERAL).sound(), final=True) if f"`{name}`" not in manual
    ] == []
