"""Energies that were summed for other days, or for another supply point, tariff or system than their case now has."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import resolgen as api
from demo.invented_curves import Load, write_curves, write_losses
from resolgen.folder import housekeeping
from tests.intake.fronts import CASES, OWN, page
from tests.intake.meters import CUPS, OTHER_CUPS, expected, span
from tests.intake.test_curves import energies, write_case
from tests.intake.workbooks import saved

IN, CASE, NUMBER = Path("in"), CASES / "a.yaml", "LIQ/DE/900/18"
LOAD = Load(CUPS, span("2017-09-01", "2017-11-30"), "canarias")
STALE, DOUBTFUL = ["origen-desfasado"], ["origen-dudoso"]


@pytest.fixture
def imported(resolgen):
    def make(barras="tabla", kind="F1", by="month", tariff="6.1A", rename=None):
        write_case(days=LOAD.span, tariff=tariff)
        for path in write_curves(IN, [LOAD], kind, by=by):
            path.rename(path.with_name(rename(path.name) if rename else path.name))
        if barras == "perdidas_horarias":
            write_losses(IN, "canarias", "6.1A", LOAD.span)
        assert resolgen("import", IN, "-o", CASES, "--update").status == 0
        if barras == "curva":
            retype(lambda data: data["origen"].update(barras="curva"))

    return make


def rewrite(change, path=CASE):
    keys = yaml.load(path.read_text("utf-8"), yaml.BaseLoader)
    change(keys)
    path.write_text(yaml.safe_dump(keys, allow_unicode=True, sort_keys=False), "utf-8")


def correct(path=CASE, **values):
    def change(keys):
        blocks = {"desde": keys["liquidaciones"][0], "hasta": keys["liquidaciones"][0], "sistema": keys}
        for key, value in values.items():
            blocks.get(key, keys["proveedor"])[key] = value

    rewrite(change, path)


def retype(change):
    rewrite(lambda keys: change(keys["liquidaciones"][0]["calculo"]))


def as_first_release():
    """It kept quarters, listed up to 24 files of each kind, and noted neither days nor supply point."""
    quarters = [
        {
            "trimestre": name,
            "consumo_mwh": list(map(str, six)),
            "barras_mwh": list(map(str, energies("barras_mwh")[name])),
        }
        for name, six in energies("consumo_mwh").items()
    ]

    def change(data):
        files = []
        for entry in data["origen"]["archivos"]:
            listed = next(CASES.glob(f".historial/*/*{entry['sha256'][:16]}*"), None)
            pairs = [line.split("  ") for line in listed.read_text("utf-8").splitlines()] if listed else []
            files += [{"nombre": name, "sha256": digest} for digest, name in pairs] if 0 < len(pairs) <= 24 else [entry]
        data["origen"] = {"archivos": files, **{key: data["origen"][key] for key in ("barras", "energias")}}
        del data["meses"]
        data["trimestres"] = quarters

    retype(change)


def retype_figures(quarters=(0, 1), names=("consumo_mwh", "barras_mwh"), periods=range(6)):
    def change(data):
        # September is of one quarter, and October of the next.
        for month, name in ((data["meses"][at], name) for at in quarters for name in names):
            cells = enumerate(month[name].split("; "))
            month[name] = "; ".join("1234,5" if at in periods else cell for at, cell in cells)

    retype(change)


def verdict(path=CASE):
    return [each.code.value for each in api.check(path) if each.code.value.startswith("origen-")]


@pytest.mark.parametrize(
    ("barras", "change", "now", "before"),
    [
        ("tabla", {}, [], []),
        ("perdidas_horarias", {}, [], []),
        ("tabla", {"hasta": "31/10/2017"}, STALE, STALE),
        ("tabla", {"hasta": "31/12/2017"}, STALE, STALE),
        ("tabla", {"desde": "01/10/2017"}, STALE, STALE),
        ("perdidas_horarias", {"hasta": "31/10/2017"}, STALE, STALE),
        ("perdidas_horarias", {"desde": "01/08/2017"}, STALE, STALE),
        ("perdidas_horarias", {"hasta": "29/11/2017"}, STALE, []),
        ("tabla", {"cups": OTHER_CUPS}, STALE, []),
        ("tabla", {"cups": CUPS[:20] + "1P"}, [], []),
        ("tabla", {"cups": CUPS[:20].lower()}, [], []),
        ("tabla", {"tarifa": "6.2"}, STALE, STALE),
        ("tabla", {"tarifa": "6.1B"}, [], []),
        ("curva", {"tarifa": "6.2"}, [], []),
        ("perdidas_horarias", {"tarifa": "6.1B"}, STALE, STALE),
        ("perdidas_horarias", {"tarifa": "6.1"}, [], []),
        ("perdidas_horarias", {"sistema": "baleares"}, STALE, STALE),
        ("curva", {"sistema": "baleares"}, STALE, []),
    ],
)
@pytest.mark.slow
def test_what_would_alter_the_sums_is_an_error_also_where_an_older_file_shows_it(imported, barras, change, now, before):
    imported(barras)
    correct(**change)
    assert verdict() == now
    as_first_release()
    assert verdict() == before


def test_a_plain_tariff_is_recorded_with_the_letter_of_its_losses(imported):
    imported("perdidas_horarias", tariff="6.1")
    for tariff, codes in (("6.1A", []), ("6.1B", STALE)):
        correct(tarifa=tariff)
        assert verdict() == codes


def test_a_system_with_the_same_hours_in_those_days_is_no_error(resolgen):
    winter = Load(CUPS, span("2017-01-01", "2017-02-28"), "ceuta")
    write_case(days=winter.span, sistema="ceuta")
    resolgen("import", *write_curves(IN, [winter], "F1"), "-o", CASES, "--update")
    for system, codes in (("melilla", []), ("peninsula", STALE)):
        correct(sistema=system)
        assert verdict() == codes


@pytest.mark.parametrize(
    ("files", "change", "codes"),
    [
        ({"by": "day"}, {"hasta": "29/11/2017"}, STALE),
        ({"by": "day", "rename": lambda name: name.replace(".0", "_20180110.0")}, {"desde": "02/09/2017"}, STALE),
        ({"by": "all", "rename": lambda name: f"{CUPS}.txt"}, {"cups": OTHER_CUPS}, STALE),
        # Named after their first day, or after when they were made: such names say nothing of the days.
        ({"rename": lambda name: name.replace(".0", "01.0")}, {}, []),
        ({"rename": lambda name: f"F1_0999_{int(name[8:14]) + 1}.1"}, {}, []),
        ({"by": "all", "rename": lambda name: "F1_0999_20180201_20180203.0"}, {}, []),
    ],
)
@pytest.mark.slow
def test_an_older_file_is_judged_by_the_names_of_its_curves(imported, files, change, codes):
    imported(**files)
    as_first_release()
    assert verdict() == []
    correct(**change)
    assert verdict() == codes


@pytest.mark.parametrize(
    ("change", "retyped", "codes"),
    [
        ({}, {"periods": [5]}, []),
        ({"hasta": "31/10/2017"}, {"quarters": [0]}, STALE),
        ({"hasta": "31/10/2017"}, {"quarters": [1], "periods": [5]}, STALE),
        ({"hasta": "31/10/2017"}, {"quarters": [1], "names": ["consumo_mwh"]}, STALE),
        ({"hasta": "31/10/2017"}, {"quarters": [1]}, []),
        ({"cups": OTHER_CUPS}, {"quarters": [1]}, STALE),
        ({"cups": OTHER_CUPS}, {}, []),
        ({"tarifa": "6.2"}, {"names": ["consumo_mwh"]}, STALE),
        ({"tarifa": "6.2"}, {"names": ["barras_mwh"]}, []),
    ],
)
@pytest.mark.slow
def test_it_stands_while_a_figure_that_would_change_is_still_the_curves(imported, change, retyped, codes):
    imported()
    correct(**change)
    retype_figures(**retyped)
    assert verdict() == codes


def test_the_same_curves_complete_an_older_file_only_when_asked(resolgen, imported):
    imported()
    as_first_release()
    before = CASE.read_bytes()
    assert (resolgen("import", IN, "-o", CASES).status, CASE.read_bytes()) == (0, before)
    resolgen("import", IN, "-o", CASES, "--update")
    correct(cups=OTHER_CUPS)
    assert verdict() == STALE


def test_every_front_refuses_until_the_page_drops_the_origin(resolgen, imported):
    imported()
    correct(hasta="20/11/2017")
    for call in (["check"], ["calc"], ["render", "-o", "salida", "--format", "txt"]):
        result = resolgen(*call, CASE)
        assert (result.status, "[origen-desfasado]" in result.out + result.err) == (1, True)
    with pytest.raises(api.ResolgenError, match=r"al 30/11/2017 \(el caso dice del 01/09/2017 al 20/11/2017\)"):
        api.settle(api.load(CASE))

    client, before = page(), energies("consumo_mwh")

    def preview():
        revision = re.search(r'data-revision="(\w+)"', client.get("/caso/a.yaml").text)[1]
        form = {"revision": revision, "texto": CASE.read_text("utf-8")}
        return client.post("/vista/a.yaml", data=form, headers=OWN).json

    answer = preview()
    assert (answer["estado"], STALE[0] in [each["codigo"] for each in answer["hallazgos"]]) == ("Con errores", True)
    (record,) = answer["registros"]
    address = re.search(rf'data-{record["clave"]}="(.*?)"', client.get("/caso/a.yaml").text)[1]
    assert client.post(address, data={"valor": json.dumps(record["valor"])}, headers=OWN).status_code == 200
    assert (preview()["estado"] == "Con errores", verdict(), energies("consumo_mwh")) == (False, [], before)


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize(
    ("column", "value", "load"),
    [
        ("hasta", "31/10/2017", replace(LOAD, span=span("2017-09-01", "2017-10-31"))),
        ("hasta", "30/09/2017", replace(LOAD, span=span("2017-09-01", "2017-09-30"))),
        ("cups", OTHER_CUPS, replace(LOAD, cups=OTHER_CUPS, mean_kw=9_000)),
        ("sistema", "baleares", replace(LOAD, system="baleares")),
    ],
)
@pytest.mark.slow
def test_a_workbook_may_correct_the_case_and_its_curves_then_mend_it(bring, imported, column, value, load, together):
    imported()
    book = saved({"Expedientes": [["expediente", column], [NUMBER, value]], "Precios": [["trimestre", "precio"]]})
    shutil.rmtree(IN)
    write_curves(IN, [load], "F1")
    if not together:
        result = bring(book)
        assert (result.failed, "-> sin calcular" in result.told, verdict()) == (False, True, STALE)
        assert "Importe de nuevo las curvas" in result.told
    result = bring(book, IN) if together else bring(IN)
    assert (result.failed, verdict(), energies("consumo_mwh")) == (False, [], expected(load))
    assert api.settle(api.load(CASE)).definitiva > 0


def test_a_copy_is_held_to_the_curves_of_its_original_and_a_new_season_is_not(resolgen, imported):
    imported()
    housekeeping.copy(CASE, copy := CASES / "b.yaml")
    assert verdict(copy) == []
    correct(copy, cups=OTHER_CUPS)
    assert verdict(copy) == STALE
    assert resolgen("new", "nuevo.yaml", "--from", copy, "--season", "2018").status == 0
    assert verdict(Path("nuevo.yaml")) == []
