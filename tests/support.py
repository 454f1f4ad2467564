"""Invented cases, and short ways to run them."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest
import yaml

from resolgen import writers
from resolgen.document import Templates
from resolgen.document.kinds import ANNEX, RESOLUTION
from resolgen.retouch.compose import compose
from resolgen.review import examine_file

ROOT = Path(__file__).parents[1]
GOLDEN = ROOT / "tests" / "golden"
# By their text, since Windows would order paths without regard to capitals.
PUBLISHED_CASES = sorted((ROOT / "cases" / "published").glob("*.yaml"), key=str)
EXAMPLE_CASES = sorted((ROOT / "cases" / "examples").glob("[!_]*.yaml"), key=str)
GENERAL = ROOT / "cases" / "examples" / "general.yaml"
AGREEMENT = ROOT / "cases" / "published" / "ferroatlantica-boo-2011-2012.yaml"
NOWHERE = Path("sin-carpeta", "caso.yaml")
AWKWARD_NAME = """GAS & POWER <Norte> {{ x }} #let =1+1 "A" O'B $5 *C* _D_ \\n"""

CLEAN = """\
expediente: LIQ/DE/900/18
fecha: 2018-11-28
temporada: 2017
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros:
    - D. Consejero de Ejemplo
    - D.ª Consejera de Ejemplo
  secretaria: D. Secretario de Ejemplo, Secretario del Consejo
proveedor:
  nombre: FUNDICIÓN DE EJEMPLO, S.A.
  instalacion: fábrica de Logroño
antecedentes:
  - tipo: autorizacion
    fecha: 2015-09-25
    temporada: 2015
liquidaciones:
  - provisional: 1.089.684,09
    definitiva: 1.089.684,09
"""


def case_yaml(**changes):
    """The clean case with some top-level keys replaced; None removes one."""
    keys = yaml.load(CLEAN, yaml.BaseLoader) | changes
    kept = {key: value for key, value in keys.items() if value is not None}
    return yaml.safe_dump(kept, allow_unicode=True, sort_keys=False)


def examined(text=None, **changes):
    text = case_yaml(**changes) if text is None else text
    return examine_file(NOWHERE, text if isinstance(text, bytes) else text.encode())


def codes(text=None, **changes):
    return [finding.code.value for finding in examined(text, **changes).findings]


def errors(text=None, **changes):
    return [finding for finding in examined(text, **changes).findings if finding.level == "error"]


def only_error(text=None, **changes):
    (error,) = errors(text, **changes)
    return error


def row(provisional="100,00", definitiva="100,00", **more):
    return {"provisional": provisional, "definitiva": definitiva, **more}


def breach(start="2017-11-30 19:00", end="2017-11-30 21:00", **more):
    return {"inicio": start, "fin": end, **more}


def calculation(mwh=(10000,) * 5 + (60000,), price="50,00", quarters=None, **changes):
    """All the energy falls in the first quarter and has no losses, so that FE is easy to work out by hand."""
    first, *others = quarters or [f"2017T{n}" for n in (1, 2, 3, 4)]
    energies = {first: list(map(str, mwh)), **{name: ["0"] * 6 for name in others}}
    data = {
        "pmax_kw": {"tipo_3": "0", "tipo_4": "0", "tipo_5": "0"},
        "horas": ["1000"] * 5 + ["3760"],
        "trimestres": [
            {"trimestre": name, "precio": price, "consumo_mwh": list(each), "barras_mwh": list(each)}
            for name, each in energies.items()
        ],
    }
    return {key: value for key, value in (data | changes).items() if value is not None}


def computed(data, **row_keys):
    return [{"provisional": "0,00", "calculo": data, **row_keys}]


@cache
def templates():
    return Templates.load()


def document(examination, *, annex=False, final=True):
    return compose(ANNEX if annex else RESOLUTION, *examination.sound(), templates(), final=final)


def wording(annex=False, **changes):
    return writers.write(document(examined(**changes), annex=annex), "txt", templates()).decode()


@cache
def rendered(path, file_format, engine=None, annex=False):
    """A draft of a case in the repository. Cached, as a PDF takes a second."""
    return writers.write(document(examine_file(path), annex=annex, final=False), file_format, templates(), engine)


def run_process(*arguments, **options):
    command = [sys.executable, "-m", "resolgen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, timeout=120, **options)


def require(available, what):
    if not available:
        (pytest.fail if os.environ.get("RESOLGEN_REQUIRE_TOOLS") else pytest.skip)(f"needs {what}")


def require_program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    require(path, f"{names[0]} on PATH")
    return path


def link(path, target):
    """Windows lets few accounts make links, and Wine says that it made one when it did not."""
    with suppress(OSError):
        path.symlink_to(target, target_is_directory=target.is_dir())
    if not path.is_symlink():
        pytest.skip("this system makes no symbolic links")


def stem(path):
    return path.stem


def put(path, text=None, **changes):
    """Writes the clean case, with those changes."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(case_yaml(**changes) if text is None else text, "utf-8")
    return path


def mend(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def files_in(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
