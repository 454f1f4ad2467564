import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demo.invented_curves import FORMATS, Load, lines, write_curves, write_losses
from resolgen.findings import has_errors
from resolgen.law.calendars import SYSTEMS
from tests.intake.meters import CUPS, expected, only, read, span, text, zipped

SPANS = [span("2021-03-27", "2021-03-29"), span("2021-05-31", "2021-06-01"), span("2021-10-30", "2021-11-01")]
loads = st.builds(Load, st.just(CUPS), st.sampled_from(SPANS), st.sampled_from(SYSTEMS), seed=st.integers(0, 9))
flagged = st.sampled_from([name for name, each in FORMATS.items() if not each.header])


@settings(max_examples=80)
@given(loads, flagged | st.just("consumer"), st.randoms(use_true_random=True))
@pytest.mark.slow
def test_lines_in_any_order_split_and_repetition(load, name, random):
    rows = lines(load, name)
    # Without a flag, a line repeated within one file may be October's second hour.
    rows += random.sample(rows, random.randrange(20)) if name != "consumer" else []
    random.shuffle(rows)
    cuts = sorted(random.sample(range(1, len(rows)), random.randrange(6)))
    parts = [rows[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    files = [(f"{name}_{number}", text(load, name, rows=part)) for number, part in enumerate(parts)]
    files += random.choices(files, k=2)
    random.shuffle(files)
    summary = only(files, load.system)
    assert (summary.energies, summary.gaps) == (expected(load), [])


@settings(max_examples=40)
@given(loads, st.lists(st.sampled_from(sorted(set(FORMATS) - {"xlsx"})), min_size=1, max_size=3), st.data())
def test_daily_files_of_any_formats_loose_or_zipped(load, names, data):
    files = []
    for name in names:
        step = data.draw(st.sampled_from(FORMATS[name].steps))
        rows = lines(load, name, step)
        for day in load.span:
            count = len(lines(Load(CUPS, span(str(day)), load.system), name, step))
            own, rows = rows[:count], rows[count:]
            files.append((f"{name}-{len(files)}", text(load, name, rows=own)))
    files = data.draw(st.permutations(files))
    loose = data.draw(st.integers(0, len(files) - 1))
    assert only([*files[:loose], ("z.zip", zipped(dict(files[loose:])))], load.system).energies == expected(load)


@settings(max_examples=40)
@given(loads, flagged, st.data())
def test_a_missing_line_is_never_filled_in(load, name, data):
    rows = lines(load, name)
    del rows[data.draw(st.integers(1, len(rows) - 2))]
    (gap,) = only({name: "\n".join(rows)}, load.system).gaps
    assert gap.hours * 60 == FORMATS[name].steps[0]


@pytest.mark.slow
def test_damaged_bytes_give_findings_and_no_traceback(tmp_path):
    load = Load(CUPS, span("2021-10-31"))
    paths = [path for name in FORMATS for path in write_curves(tmp_path, [load], name)]
    files = {path.name: path.read_bytes() for path in paths + write_losses(tmp_path, "ceuta", "6.2", load.span)}
    files["z.zip"] = zipped({"F1": text(load, "F1")})
    junk = st.binary(max_size=4) | st.sampled_from([b";", b"\n", b'"', b"\0", b"-", b"9" * 40, b"e99", b"\xff\xfe"])
    refused = []

    @settings(max_examples=300)
    @given(st.sampled_from(sorted(files)), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 60), junk), max_size=4))
    def check(name, blows):
        content = files[name]
        for where, length, put in blows:
            start = int(where * len(content))
            content = content[:start] + put + content[start + length :]
        summaries, findings = read({name: content})
        assert summaries or has_errors(findings)
        assert all(str(each) for each in findings)
        refused.append(has_errors(findings))

    check()
    assert sum(refused) > len(refused) / 3
