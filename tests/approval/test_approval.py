"""What the board approved stays as it was."""

import errno
import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
import typst

import resolgen as api
from resolgen.document.templates import BUILT_IN
from resolgen.folder import housekeeping, parting
from tests.support import ROOT, files_in, mend, put, require_program

RECORD = Path("casos/_aprobadas/x")
EVERY_FORMAT = ("--format", "pdf,docx,html,txt,xlsx")


def documents(folder):
    return {path.name: content for path, content in files_in(folder).items() if path.name.startswith("x.")}


def test_only_what_is_ready_is_approved_and_only_once(office):
    result = office("approve", "casos")
    assert (result.status, "sin revisar" in result.err, RECORD.parent.exists()) == (1, True, False)
    assert (office.approve().status, office.state()["estado"]) == (0, "aprobado")
    before = files_in("casos")
    assert (office("approve", "casos").status, files_in("casos")) == (1, before)
    assert office("check", RECORD).status == office("check", RECORD / "caso.yaml").status == 1


def test_the_record_is_plain_files_that_a_usual_tool_checks(office):
    put("casos/_plantillas/antecedentes/texto.html", "{{ antecedente.texto }}")
    office.approve()
    documents = [
        f"{name}.{each}" for name in ("resolucion", "anexo-confidencial") for each in ("pdf", "docx", "html", "txt")
    ]
    others = "LEEME.txt SHA256SUMS _comun.yaml anexo-confidencial.xlsx calculo.json caso.yaml registro.json texto.json"
    names = {path.relative_to(RECORD).as_posix() for path in files_in(RECORD)}
    assert names == {*documents, *others.split(), "plantillas/antecedentes/texto.html"}
    assert (RECORD / "LEEME.txt").read_text("utf-8").startswith("CONFIDENCIAL")
    facts, case = json.loads((RECORD / "registro.json").read_bytes()), api.load("casos/x.yaml")
    assert (facts["por"], facts["resolgen"], facts["provisional"]) == ("Luis", api.__version__, "900000.00")
    assert all("Ana" in each["aceptado_por"] and "Cotejado" in each["aceptado_por"] for each in facts["aceptaciones"])
    assert case.aprobaciones[0].huella == hashlib.sha256((RECORD / "SHA256SUMS").read_bytes()).hexdigest()
    assert not any(case.is_common((key,)) for key in ("fecha", "sala", "lugar"))
    assert subprocess.run([require_program("sha256sum"), "-c", "SHA256SUMS"], cwd=RECORD).returncode == 0


@pytest.mark.slow
def test_the_bytes_outlast_common_values_templates_law_data_and_a_move(office, tmp_path):
    office.accept_all()
    office("render", "casos", "-o", "antes", "--final", "--engine", "typst", *EVERY_FORMAT)
    office.approve()
    approved, amounts = documents("antes"), office.state()
    mend("casos/_comun.yaml", "Presidenta de Ejemplo", "Presidenta Nueva")
    mend("casos/_comun.yaml", "2018-11-28", "2019-03-01\nlugar: Sevilla\nmodelo: acuerdo-2015\nimporte_en_letras: sí")
    mend(
        "casos/_comun.yaml",
        "precios:",
        "retoques:\n  - apartado: 7\n    añadir: Otro párrafo.\nprecios:\n  2018T1: 9,00",
    )
    put("casos/_plantillas/resolucion.html", "{{ roto")
    shutil.move("casos", "archivo")
    program = tmp_path / "programa"
    shutil.copytree(ROOT / "resolgen", program / "resolgen")
    shutil.copytree(BUILT_IN, program / "templates")
    mend(program / "resolgen/law/parameters.yaml", "0.78", "0.71")

    def later(*arguments):
        command = [sys.executable, "-m", "resolgen", *arguments]
        return subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONPATH": str(program)})

    assert later("render", "archivo", "-o", "despues", *EVERY_FORMAT).returncode == 0
    assert (len(approved), documents("despues")) == (9, approved)
    assert json.loads(later("calc", "archivo/x.yaml", "--json").stdout)["total"]["definitiva"] != amounts["definitiva"]
    assert json.loads(later("status", "archivo", "--json").stdout) == [
        amounts | {"archivo": str(Path("archivo/x.yaml"))}
    ]
    assert api.render(api.load("archivo/x.yaml"), "docx", annex=True) == approved["x.anexo-confidencial.docx"]
    again = office("render", "archivo", "-o", "antes", "--strict")
    assert (again.status, again.err, documents("antes")) == (0, "", approved)
    row = list(openpyxl.load_workbook("antes/resumen.xlsx")["Expedientes"].values)[1]
    assert (row[8], "Cotejado" in row[12]) == ("Aprobado", True)


@pytest.mark.parametrize(
    ("file", "old", "new", "state"),
    [
        ("_comun.yaml", "2017T1: 50,00", "2017T1: 30,00", "por_rectificar"),
        ("x.yaml", "Logroño", "Haro", "por_rectificar"),
        ("x.yaml", "proveedor:", "proveedor: [", "con_errores"),
    ],
)
def test_a_change_of_facts_is_told_and_the_approved_text_still_comes_out(office, file, old, new, state):
    office.approve()
    due = office.state()["definitiva"]
    mend(f"casos/{file}", old, new)
    if state == "por_rectificar":
        (warning,) = (each for each in api.check("casos/x.yaml") if each.code == "cambiado-tras-aprobar")
        assert due.replace(".", "") in warning.message.replace(".", "").replace(",", "")
        assert office.approve().status == 1
    assert office.state()["estado"] == state
    office("render", "casos", "--strict")
    assert Path("salida/x.pdf").read_bytes() == (RECORD / "resolucion.pdf").read_bytes()
    mend(f"casos/{file}", new, old)
    assert (office.state()["estado"], office.codes()) == ("aprobado", [])


def forge():
    path, old = RECORD / "resolucion.txt", hashlib.sha256((RECORD / "resolucion.txt").read_bytes()).hexdigest()
    path.write_bytes(b"otro")
    mend(RECORD / "SHA256SUMS", old, hashlib.sha256(b"otro").hexdigest())


@pytest.mark.parametrize(
    "damage",
    [
        lambda: (RECORD / "calculo.json").write_text("{}"),
        (RECORD / "resolucion.docx").unlink,
        lambda: shutil.rmtree(RECORD),
        forge,
    ],
)
def test_an_altered_or_lost_record_is_an_error_and_can_be_undone(office, damage):
    office.approve()
    damage()
    for command in ("check", "status", "render", "approve"):
        result = office(command, "casos")
        assert (result.status, "[registro-alterado]" in result.err) == (1, True)
    assert not Path("salida/x.pdf").exists()
    assert office("approve", "casos", "--undo", "--reason", "Registro dañado").status == 0
    assert office.state()["estado"] == "listo"


def test_undoing_keeps_the_record_and_its_reason_in_the_history(office):
    office.approve()
    approved = (RECORD / "resolucion.pdf").read_bytes()
    assert office("approve", "casos", "--undo").status == 2
    office("approve", "casos/x.yaml", "--undo", "--reason", "La sesión se aplazó")
    kept = files_in("casos/.historial").values()
    assert (approved in kept, any("La sesión se aplazó".encode() in each for each in kept)) == (True, True)
    assert (RECORD.exists(), office.state()["estado"], office.approve().status) == (False, "listo", 0)


def test_the_approval_follows_a_rename_an_old_version_and_a_parting_but_not_a_copy(office):
    office.accept_all()
    unapproved = Path("casos/x.yaml").read_bytes()
    office.approve()
    noted = Path("casos/x.yaml").read_bytes()
    Path("casos/x.yaml").write_bytes(unapproved)
    assert office.state()["estado"] == "aprobado"
    Path("casos/x.yaml").write_bytes(noted)
    housekeeping.rename(Path("casos/x.yaml"), Path("casos/y.yaml"))
    housekeeping.copy(Path("casos/y.yaml"), Path("casos/z.yaml"))
    put("casos/x.yaml", temporada="2016", expediente="LIQ/DE/1/17")
    with pytest.raises(api.ResolgenError, match="no se elimina"):
        housekeeping.delete(Path("casos/y.yaml"))
    parting.part(Path("casos"), Path("casos"))
    states = [each["estado"] for each in json.loads(office("status", "casos", "--json").out)]
    assert (states[1], states.count("aprobado"), "con_errores" in states) == ("aprobado", 1, False)


def test_a_copy_made_by_hand_is_not_approved_and_cannot_undo_the_original(office):
    office.approve()
    shutil.copy("casos/x.yaml", "casos/y.yaml")
    result = office("render", "casos/y.yaml")
    assert (result.status, "solo es copia de otro" in result.err, Path("salida/y.pdf").exists()) == (1, True, False)
    office("approve", "casos/y.yaml", "--undo", "--reason", "Es una copia")
    assert (office.state()["estado"], api.load("casos/y.yaml").aprobaciones) == ("aprobado", ())


def test_an_import_leaves_an_approved_case_alone_until_it_has_a_correction(office):
    office.approve()
    put("t.csv", "expediente;nombre;instalacion;provisional\nLIQ/DE/900/18;OTRA, S.A.;nave;900.000,00\n")
    before = files_in("casos")
    result = office("import", "t.csv", "-o", "casos", "--update")
    assert ("[caso-aprobado]" in result.err, "1 aprobado sin tocar" in result.out, files_in("casos")) == (
        True,
        True,
        before,
    )
    mend("casos/x.yaml", "aprobaciones:", "rectificaciones:\n  - motivo: El nombre.\naprobaciones:")
    assert "1 actualizado" in office("import", "t.csv", "-o", "casos", "--update").out


@pytest.mark.slow
@pytest.mark.parametrize("failing", [2, 9, 18, 20])
@pytest.mark.parametrize("how", ["full", "killed"])
def test_a_record_is_whole_or_absent_wherever_the_run_stops(office, failing, how):
    office.accept_all()
    script = f"""
import os, sys
from resolgen import cli
calls, fsync = [], os.fsync
def failing(file):
    calls.append(file)
    if len(calls) >= {failing}:
        {"os._exit(9)" if how == "killed" else f"raise OSError({errno.ENOSPC}, 'full')"}
    fsync(file)
os.fsync = failing
sys.exit(cli.run(["approve", "casos", "--engine", "typst"]))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert result.returncode == 9 if how == "killed" else "no queda espacio" in result.stderr
    assert office.state()["estado"] == ("aprobado" if RECORD.exists() else "listo")
    assert (office.approve().status, office.codes(), len(api.load("casos/x.yaml").aprobaciones)) == (0, [], 1)
    assert list(RECORD.parent.iterdir()) == [RECORD]


@pytest.mark.slow
def test_two_runs_at_once_lose_nothing(office):
    put("casos/y.yaml", expediente="LIQ/DE/2/18", sala=None, proveedor={"nombre": "B, S.A.", "instalacion": "nave"})
    office.accept_all()
    command = [sys.executable, "-m", "resolgen", "approve", "casos", "--engine", "typst"]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for _ in range(2)]
    assert sorted(each.wait(120) for each in runs) == [0, 1]
    assert ([each.name for each in sorted(RECORD.parent.iterdir())], office.codes()) == (["x", "y"], [])


def stamped(pdf, place):
    """With a text over its first page, as a signing service adds one."""
    stamp = typst.compile(f'#set page(paper: "a4", margin: 0mm, fill: none)\n#set text(7pt)\n{place}'.encode())
    document, source, content = pypdfium2.PdfDocument(pdf), pypdfium2.PdfDocument(stamp), io.BytesIO()
    page = document[0]
    page.insert_obj(source.page_as_xobject(0, document).as_pageobject())
    page.gen_content()
    document.save(content)
    return content.getvalue()


@pytest.mark.parametrize("at_once", [True, False])
def test_the_signed_pdf_is_kept_if_its_body_is_the_approved_text(office, at_once):
    case = api.load("casos/x.yaml")
    final, draft = (api.render(case, final=each, engine="typst") for each in (True, False))
    margins = "#place(dx: 8mm, dy: 250mm, rotate(-90deg, origin: left)[CSV: 8F3A-77C1 Firmado el 29/11/2018])"
    margins += "#place(dx: 140mm, dy: 8mm)[Registro de salida 2018-4471]"
    other = api.render(case.model_copy(update={"lugar": "Mádrid"}), final=True, engine="typst")
    inside = stamped(final, "#place(dx: 60mm, dy: 150mm)[y mil euros más]")
    office.accept_all() if at_once else office.approve()
    for wrong in (draft, other, inside, b"no es un PDF"):
        Path("firmada.pdf").write_bytes(wrong)
        before = files_in("casos")
        assert (
            office("approve", "casos/x.yaml", "--engine", "typst", "--signed", "firmada.pdf").status,
            files_in("casos"),
        ) == (1, before)
    Path("firmada.pdf").write_bytes(signed := stamped(final, margins))
    assert office("approve", "casos/x.yaml", "--engine", "typst", "--signed", "firmada.pdf").status == 0
    assert (RECORD / "firmada" / "resolucion.pdf").read_bytes() == signed
    assert office("approve", "casos/x.yaml", "--signed", "firmada.pdf").status == 1
    shutil.rmtree(RECORD / "firmada")
    assert office.codes() == ["registro-alterado"]


@pytest.mark.slow
def test_a_signed_pdf_with_other_pages_is_read_as_a_text(office, engine):
    office.approve()
    shutil.copytree(RECORD, "suelto")
    Path("firmada.pdf").write_bytes(api.render(api.load("suelto/caso.yaml"), final=True, engine=engine))
    assert office("approve", "casos/x.yaml", "--signed", "firmada.pdf").status == 0
