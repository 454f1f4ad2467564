"""veraPDF judges every PDF, in one run for each standard."""

import json
import subprocess
from pathlib import Path

import pytest

from resolgen import writers
from resolgen.review import examine_file
from tests.support import EXAMPLE_CASES, PUBLISHED_CASES, examined, rendered, require, require_program, row
from tests.writers.paper import flag, job, printed, released_styles, saved, with_body, with_files

pytestmark = pytest.mark.slow

PASSES = {"2a": [], "ua1": []}


def broken_rules(outcome):
    (result,) = outcome["validationResult"]
    rules = sorted(f"{rule['clause']}-{rule['testNumber']}" for rule in result["details"]["ruleSummaries"])
    assert result["compliant"] == (not rules)
    return rules


def validated(pdfs, folder):
    """The rules that each PDF breaks, by standard."""
    for number, content in enumerate(pdfs.values()):
        (folder / f"{number}.pdf").write_bytes(content)
    names, verdicts = list(pdfs), {name: {} for name in pdfs}
    for standard in PASSES:
        # veraPDF's exit code is not zero when a file breaks a rule.
        command = ["verapdf", "--format", "json", "--flavour", standard, folder]
        report = json.loads(subprocess.run(command, check=False, stdout=subprocess.PIPE, timeout=900).stdout)
        for outcome in report["report"]["jobs"]:
            verdicts[names[int(Path(outcome["itemDetails"]["name"]).stem)]][standard] = broken_rules(outcome)
    return verdicts


def shipped(engine):
    logo = flag().convert("RGBA")
    logo.putalpha(200)
    files = with_files({"logo.png": saved(logo, "PNG")})
    for path in (*PUBLISHED_CASES, *EXAMPLE_CASES):
        examination = examine_file(path)
        for annex in {False, examination.sound()[0].has_calculation}:
            name = f"{path.stem}{'.anexo' * annex}"
            yield name, rendered(path, "pdf", engine, annex)
            yield from printed(engine, {f"{name} with a logo": job(examination, files, annex=annex)}).items()


def unusual(engine):
    days = [f"{day}/{month}/2017" for month in (1, 2) for day in range(1, 21)]
    long = examined(fecha="1/6/2023", lugar="x" * 200, liquidaciones=[row(desde=day, hasta=day) for day in days])
    cmyk = {"logo.jpg": saved(flag().convert("CMYK"), "JPEG")}
    wide = with_body(f"<formula>{' + '.join(['1.000,25'] * 20)}</formula>")
    jobs = {"long": job(long), "released": job(long, with_files(released_styles() | cmyk)), "wide": job(long, wide)}
    return printed(engine, jobs).items()


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    require_program("verapdf")
    require(writers.pick_engine(None) == "weasyprint", "Pango")
    import weasyprint

    pdfs = {(each, name): pdf for each in writers.ENGINES for name, pdf in (*shipped(each), *unusual(each))}
    skipping = {"skips": job(examined(), with_body("<h3>Sin h2</h3>"))}
    pdfs["faulty", "skips a level"] = printed("weasyprint", skipping)["skips"]
    html = writers.write(skipping["skips"][0], "html", with_body("", {"logo.png": saved(flag(), "PNG")})).decode()
    pdfs["faulty", "smoothed logo"] = weasyprint.HTML(string=html).write_pdf(pdf_variant="pdf/a-2a")
    return validated(pdfs, tmp_path_factory.mktemp("pdf"))


def test_every_pdf_is_pdf_a_2a_and_pdf_ua_1_and_a_faulty_one_is_not(verdicts):
    """One test, so that a parallel run makes these files once."""
    assert "6.2.8-3" in verdicts.pop(("faulty", "smoothed logo"))["2a"]
    # Rule 5-1 asks for the claim to be PDF/UA, which this file rightly does not make.
    assert verdicts.pop(("faulty", "skips a level")) == {"2a": [], "ua1": ["5-1", "7.4.2-1"]}
    assert len(verdicts) > 4 * len([*PUBLISHED_CASES, *EXAMPLE_CASES])
    assert {name: verdict for name, verdict in verdicts.items() if verdict != PASSES} == {}
