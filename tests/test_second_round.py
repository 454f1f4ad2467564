"""Whatever staff do and in whatever order, a final text rests on acceptances of itself, and their work is kept."""

import json
import random
from pathlib import Path

import docx
import openpyxl
import pytest
import yaml

import resolgen as api
from tests.support import CLEAN

pytestmark = pytest.mark.slow

CASE, OUT = Path("casos/a.yaml"), Path("salida")
DRAFT = OUT / "a.docx"
STEPS = 18
FINAL = ("render", CASE, "--final", "--strict", "--format", "txt")


class Staff:
    """Keeps its own note of what was read on accepting, from the case's file and its printed text."""

    def __init__(self, resolgen, chance):
        self.run, self.chance, self.count = resolgen, chance, 0
        self.read, self.comments, self.papers, self.finals = set(), [], [], 0
        CASE.parent.mkdir()
        own = CLEAN.replace("D. Consejero de", "D. Otro de").replace("definitiva: 1.089.684,09", "definitiva: 900,00")
        antecedent = "  - {tipo: modificacion, fecha: 2016-12-31}\n"
        retouch = (
            "retoques:\n  - {apartado: 1, tras: septiembre de 2015, dice: las condiciones, debe_decir: los pactos}\n"
        )
        CASE.write_text(own.replace("liquidaciones:", f"{antecedent}liquidaciones:") + retouch, "utf-8")
        CASE.with_name("b.yaml").write_text(CLEAN.replace("/900/", "/800/").replace("Logroño", "Haro"), "utf-8")

    def fresh(self):
        self.count += 1
        return self.count

    def warnings(self):
        findings = json.loads(self.run("check", CASE.parent, "--json").out)
        return [each for each in findings if each["archivo"].endswith("a.yaml") and each["nivel"] == "aviso"]

    def matters(self):
        """What a reviewer who accepts each warning has in front of them."""
        case, other = api.load(CASE), api.load(CASE.with_name("b.yaml"))
        (row,) = case.liquidaciones
        paragraphs = api.render(case, "txt").decode().split("\n\n")
        for each in self.warnings():
            about = None
            if each["codigo"] == "sala-distinta":
                about = repr((case.sala, other.sala))
            elif each["codigo"] == "retoque":
                retouch = case.retoques[each["clave"][1]]
                words = (retouch.debe_decir or retouch.añadir).split("\n\n")[0]
                (about,) = (text for text in paragraphs if words in " ".join(text.split()))
            yield each["codigo"], about, case.expediente, case.proveedor.nombre, row.provisional, row.definitiva

    def type_in_the_case(self):
        number, text = self.fresh(), CASE.read_text("utf-8")
        keys = yaml.load(text, yaml.BaseLoader)
        old, new = self.chance.choice(
            [
                (keys["proveedor"]["nombre"], f"ACERÍA {number}, S.A."),
                (keys["expediente"], f"LIQ/DE/{900 + number}/18"),
                (keys["sala"]["consejeros"][0], f"D. Vocal {number} de Ejemplo"),
                ("  - {tipo: mod", f"  - {{tipo: modificacion, fecha: 2016-12-{31 - number}}}\n  - {{tipo: mod"),
                ("fábrica de", "fábrica nueva de"),
            ]
        )
        if new.startswith("LIQ"):
            # Another expediente's files are never overwritten, so staff put them away.
            for path in sorted(OUT.glob("a.*")):
                path.rename(path.with_name(f"{number}-{path.name}"))
        self.comments.append(f"# Nota {number}")
        CASE.write_text(f"{self.comments[-1]}\n{text.replace(old, new, 1)}", "utf-8")

    def import_a_workbook(self):
        assert self.run("export", CASE.parent, "-o", "libro.xlsx").status == 0
        book = openpyxl.load_workbook("libro.xlsx")
        headings, *rows = book["Expedientes"].iter_rows()
        column = [each.value for each in headings].index("Provisional (€)")
        (row,) = (each for each in rows if each[0].value == api.load(CASE).expediente)
        row[column].value = amount = 1000 + self.fresh()
        book.save("libro.xlsx")
        assert self.run("import", "libro.xlsx", "-o", CASE.parent, "--update").status == 0
        assert api.load(CASE).liquidaciones[0].provisional == amount

    def edit_in_word(self):
        self.run("render", CASE, "--format", "docx")
        word = docx.Document(DRAFT)
        paragraph = next(each for each in word.paragraphs if "Por cuanto antecede" in each.text)
        paragraph.insert_paragraph_before(f"Se ha oído al interesado por vez {self.fresh()}.", paragraph.style)
        self.papers = [each for each in self.papers if each != DRAFT.read_bytes()]
        word.save(DRAFT)
        self.papers.append(DRAFT.read_bytes())

    def import_the_draft(self):
        if DRAFT.exists():
            self.run("import", DRAFT, "-o", CASE.parent, "--update")

    def accept(self):
        found = sorted({each["codigo"] for each in self.warnings()})
        codes = found if self.chance.random() < 0.7 else self.chance.sample(found, 1)
        matters = [each for each in self.matters() if each[0] in codes]
        assert self.run("accept", CASE, *(f"--code={code}" for code in codes)).status == 0
        self.read.update(matters)

    def sign(self):
        if (text := OUT / "a.txt").exists():
            self.papers = [each for each in self.papers if each != text.read_bytes()]
            text.write_bytes(text.read_bytes() + b"Firma %d" % self.fresh())
            self.papers.append(text.read_bytes())

    def render_a_draft(self):
        text = OUT / "a.txt"
        if text.exists() and b"BORRADOR" not in text.read_bytes():
            self.papers.append(text.read_bytes())
        assert self.run("render", CASE, "--format", "txt").status == 0

    def render_the_final(self):
        if self.run(*FINAL).status:
            return
        self.finals += 1
        assert set(self.matters()) <= self.read
        final = " ".join((OUT / "a.txt").read_text("utf-8").split())
        if DRAFT.exists():
            assert all(each.text in final for each in docx.Document(DRAFT).paragraphs if "Se ha oído" in each.text)

    def do(self, step):
        before = CASE.read_bytes()
        step()
        if step != self.type_in_the_case:
            assert before in [each.read_bytes() for each in (CASE, *CASE.parent.glob(".historial/a.yaml/*"))]
        assert all(each in CASE.read_text("utf-8").splitlines() for each in self.comments)
        assert set(self.papers) <= {each.read_bytes() for each in OUT.glob("*a.*")}


@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_importing_editing_accepting_and_rendering(resolgen, seed):
    staff = Staff(resolgen, chance := random.Random(seed))
    weights = {
        staff.type_in_the_case: 5,
        staff.import_a_workbook: 1,
        staff.edit_in_word: 1,
        staff.import_the_draft: 2,
        staff.accept: 4,
        staff.sign: 1,
        staff.render_a_draft: 2,
    }
    for step in chance.choices(list(weights), list(weights.values()), k=STEPS):
        staff.do(step)
        staff.do(staff.render_the_final)
    assert staff.finals
