"""Users' own templates."""

import shutil

import pytest

import resolgen
from resolgen.document import Templates
from resolgen.document.variables import public_variables
from resolgen.folder.own_templates import skipped_templates, template_files
from resolgen.formats import formula
from resolgen.formats.containers import open_pdf
from resolgen.review import examine_file
from resolgen.writers import pdf_typst
from tests.support import GENERAL, ROOT, link

PART = "apartados/5-liquidacion-provisional.html"


@pytest.fixture
def render(tmp_path):
    def with_files(files, file_format="txt", **options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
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
@pytest.mark.slow
def test_a_mistake_is_reported_with_its_file_and_line(render, tmp_path, mistake, cause):
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render({PART: f"{{# Nota #}}\n<p>Bien</p>\n{mistake}"})
    (finding,) = refusal.value.findings
    assert (finding.file, finding.line) == (tmp_path / PART, 3)
    assert cause in finding.text


INSIDE_A_PARAGRAPH, RECITAL = "antecedentes/autorizacion.html", "considerandos/orden-iet-2804-2012.html"
INSIDE_A_TABLE = "anexo/resumen/formula.html"


@pytest.mark.parametrize("beside_copies_of_all", [False, True])
@pytest.mark.parametrize(
    ("name", "mistake", "cause"),
    [
        (INSIDE_A_PARAGRAPH, "<p>Texto</p>", "dentro de <p>, que ya viene abierta de 1-antecedentes.html"),
        (INSIDE_A_PARAGRAPH, "<p>Texto", "<p> no puede ir dentro de <p>"),
        (INSIDE_A_PARAGRAPH, "Texto</p>", "</p> sin haberse abierto"),
        (INSIDE_A_PARAGRAPH, "Texto</em>", "</em> sin haberse abierto"),
        (INSIDE_A_PARAGRAPH, "<b>Texto", "<strong> no se cierra"),
        (INSIDE_A_PARAGRAPH, "{{ formula.rsi() }}", "<formula> no puede ir dentro de <p>"),
        (INSIDE_A_PARAGRAPH, "{{ giro.importe(lugar) }}", "algo que no admite"),
        ("partes/autorizacion.html", "<ul><li>a</li></ul>", "<ul> no puede ir dentro de <p>"),
        (RECITAL, "Texto", "fuera de un párrafo"),
        (RECITAL, "{{ giro.objeto_de_la_orden }}", "fuera de un párrafo"),
        (RECITAL, '{% include "partes/resultado.html" %}', "fuera de un párrafo"),
        (RECITAL, "</p>", "</p> sin haberse abierto"),
        (RECITAL, "<p>Texto", "<p> no se cierra"),
        (RECITAL, "<blockquote><p>Texto</p>", "<blockquote> no se cierra"),
        (RECITAL, "<ul><li>Texto", "<li> no se cierra"),
        (RECITAL, '<p>{% include "partes/tabla-de-liquidaciones.html" %}</p>', "<table> no puede ir dentro de <p>"),
        (RECITAL, '<h2 id="propuesta">Título</h2>', "está repetido"),
        (RECITAL, "<p>{{ fecha </p>", "mal escrita"),
        (INSIDE_A_TABLE, "<tr><td>a</td><td>b</td><td>c</td></tr>", "las mismas celdas"),
        (INSIDE_A_TABLE, "<p>Texto</p>", "<p> no puede ir dentro de <tbody>"),
    ],
)
@pytest.mark.slow
def test_a_mistake_in_an_included_file_is_that_files(render, tmp_path, beside_copies_of_all, name, mistake, cause):
    if beside_copies_of_all:
        shutil.copytree(ROOT / "templates", tmp_path, dirs_exist_ok=True)
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render({name: f"{{# Nota #}}\r\n\r\n{mistake}\r\n"}, annex=name == INSIDE_A_TABLE)
    (finding,) = refusal.value.findings
    assert (finding.file, finding.line) == (tmp_path / name, 3)
    assert cause in finding.text


@pytest.mark.parametrize(
    ("name", "right", "wrong", "cause"),
    [
        ("giros.html", "set fechas_liquidadas", "set fechas_liqidadas", "No existe el dato «fechas_liquidadas»"),
        ("giros.html", "macro ha(nombre)", "macro ha()", "algo que no admite"),
        ("giros.html", "{{ cantidad|abs|euros }} Euros", "<p>{{ cantidad|abs|euros }}</p>", "dentro de <p>"),
        ("giros.html", "{{ cantidad|abs|euros }} Euros", "{{ cantidad|abs|euros }}</p>", "sin haberse abierto"),
        ("formulas.html", r"<formula>RSI = DI \times FE</formula>", "RSI = DI x FE", "fuera de un párrafo"),
        ("partes/pagina.html", "<author>", "<header>Mía</header><author>", "aparece dos veces"),
    ],
)
@pytest.mark.slow
def test_a_mistake_in_an_imported_file_is_that_files(render, tmp_path, name, right, wrong, cause):
    text = (ROOT / "templates" / name).read_text("utf-8")
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render({name: text.replace(right, wrong)})
    (finding,) = refusal.value.findings
    assert (finding.file, finding.line) == (tmp_path / name, text[: text.index(right)].count("\n") + 1)
    assert cause in finding.text


def test_an_included_file_may_end_the_paragraph_and_start_another(render):
    assert "\nUno.\n\nDos.\n" in render({INSIDE_A_PARAGRAPH: "Uno.</p><p>Dos."}).decode()


def test_a_mistake_in_a_file_that_a_style_imports_is_that_files(render, tmp_path):
    files = {"estilo.typ": '#import "partes/mio.typ": *', "partes/mio.typ": "\n\n#nada"}
    with pytest.raises(resolgen.ResolgenError) as refusal:
        render(files, "pdf", engine="typst")
    assert [(each.file, each.line) for each in refusal.value.findings] == [(tmp_path / "partes/mio.typ", 3)]


@pytest.mark.parametrize(
    ("name", "target"),
    [
        ("_plantillas/antecedentes", "fuera"),
        ("_plantillas/anexo/pasos", "_plantillas/otras"),
        ("_plantillas/antecedentes", "desconectada"),
        ("_plantillas/giros.html", "fuera/contrato.html"),
        ("casos/_plantillas", "desconectada"),
    ],
)
def test_a_link_among_own_templates_is_not_followed_and_is_called_out(tmp_path, name, target):
    for folder in ("casos/2017", "fuera", "_plantillas/anexo", "_plantillas/otras"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "fuera/contrato.html").write_text("Firmó.", "utf-8")
    link(tmp_path / name, tmp_path / target)
    (warning,) = skipped_templates([tmp_path / "casos", tmp_path / "casos/2017"])
    assert (warning.code, warning.file, template_files(tmp_path / "_plantillas")) == (
        "carpeta-omitida",
        tmp_path / name,
        [],
    )
    assert skipped_templates([tmp_path / "casos"], named=tmp_path / "fuera") == []


def test_a_folder_that_replaces_nothing_is_refused(render):
    with pytest.raises(resolgen.ResolgenError, match="no sustituye ninguna"):
        render({"antecedentes.html": "<p>x</p>"})


LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><rect width="90" height="30" fill="#00f"/></svg>'


@pytest.mark.slow
def test_a_logo_is_printed(render, engine):
    with open_pdf(render({"logo.svg": LOGO}, "pdf", engine=engine)) as pdf:
        head = pdf[1].render().to_pil().convert("RGB").crop((0, 0, 300, 90))
    assert (0, 0, 255) in dict(map(reversed, head.getcolors(10**5)))


@pytest.mark.slow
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
@pytest.mark.slow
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
    manual = (ROOT / "docs" / "manual" / "templates.md").read_text("utf-8")
    assert [
        name for name in public_variables(*examine_file(GENERAL).sound(), final=True) if f"`{name}`" not in manual
    ] == []
