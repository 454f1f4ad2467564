import bz2
import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from resolgen.intake import given_files
from resolgen.intake.given_files import inputs_in, unpacked
from tests.intake.meters import places, uploads, zipped


def opened(items):
    findings = []
    with unpacked(items, findings) as files:
        return {each.path.as_posix(): each.read(1) for each in files}, places(findings)


def test_folders_and_inner_zips_but_no_hidden_files():
    inner = zipped({"b": "2"})
    content = zipped(
        {"2017/a": "1", "2017/": "", "más.zip": inner, "__MACOSX/a": "x", ".DS_Store": "x", "~$l.xlsx": ""}
    )
    assert opened(uploads({"z": content})) == ({"z/2017/a": b"1", "z/más.zip/b": b"2"}, [])


def test_an_office_document_is_not_unpacked():
    document = zipped({"[Content_Types].xml": "", "word/document.xml": ""})
    assert opened(uploads({"r.docx": document})) == ({"r.docx": document}, [])


def test_a_large_zip_is_read_from_disk_and_let_go(tmp_path):
    with zipfile.ZipFile(tmp_path / "z.zip", "w") as archive:
        archive.writestr("a", bytes(600_000))
        archive.writestr("../b", bytes(600_000))
    files, findings = opened(inputs_in([tmp_path]))
    assert (list(map(len, files.values())), findings) == ([600_000] * 2, [])
    (tmp_path / "z.zip").unlink()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("limit", "value"),
    [("MAX_UNPACKED_MEGABYTES", 1), ("MAX_MEMBERS", 2), ("RATIO_FROM_MEGABYTES", 1), ("MAX_DEPTH", 1)],
)
def test_a_zip_past_a_limit_gives_nothing_and_spares_other_inputs(monkeypatch, limit, value):
    monkeypatch.setattr(given_files, limit, value)
    content = zipped({"a": "1", "b.zip": zipped({"c": bytes(2_000_000)})})
    files, ((code, _, _),) = opened(uploads({"z.zip": content, "suelto": "1"}))
    assert (files, code) == ({"suelto": b"1"}, "limite-superado")


def _with_password(content):
    at = content.index(b"PK\x01\x02") + 8
    return content[:at] + b"\x01" + content[at + 1 :]


@pytest.mark.parametrize(
    "content", [b"", zipped({}), zipped({"a": "1"})[:-9], _with_password(zipped({"a": "1"}))], ids=range(4)
)
def test_a_zip_that_cannot_be_read(content):
    assert opened(uploads({"z.zip": content})) == ({}, [("archivo-ilegible", "z.zip", None)])


def test_a_zip_that_is_not_there():
    assert opened(inputs_in([Path("no-existe.zip")])) == ({}, [("archivo-ilegible", "no-existe.zip", None)])


def test_a_compressed_file_is_named_as_a_zips_part_is():
    files = {"a.0.bz2": bz2.compress(b"1"), "z.zip.gz": gzip.compress(zipped({"b": "2"})), "c.gz": b"3"}
    assert opened(uploads(files)) == ({"a.0.bz2/a.0": b"1", "z.zip.gz/z.zip/b": b"2", "c.gz": b"3"}, [])


@pytest.mark.parametrize(
    ("limit", "value"), [("MAX_UNPACKED_MEGABYTES", 1), ("RATIO_FROM_MEGABYTES", 1), ("MAX_DEPTH", 1)]
)
@pytest.mark.parametrize("outer", [gzip.compress, lambda inner: zipped({"a.bz2": inner})])
def test_a_compressed_file_has_the_limits_of_a_zip(monkeypatch, limit, value, outer):
    monkeypatch.setattr(given_files, limit, value)
    files, ((code, _, _),) = opened(uploads({"z": outer(bz2.compress(bytes(2_000_000)))}))
    assert (files, code) == ({}, "limite-superado")


def _tar():
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a"))
    return content.getvalue()


@pytest.mark.parametrize(
    "content", [bz2.compress(b"1")[:-3], gzip.compress(b"1")[:-8] + bytes(8), _tar(), b"Rar!\x1a\x07\x00"], ids=range(4)
)
def test_what_is_packed_and_cannot_be_read_is_an_error_even_in_a_folder(tmp_path, content):
    (tmp_path / "z").write_bytes(content)
    assert opened(inputs_in([tmp_path])) == ({}, [("archivo-ilegible", "z", None)])
