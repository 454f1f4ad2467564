"""Writing to a terminal, whatever its code page. Users' text is printed as it is, never read as markup."""

import codecs
import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import typer

from resolgen.cli.shared_warnings import gathered
from resolgen.findings import Finding

_PLAINER = {
    **dict.fromkeys("«»“”", '"'),
    **dict.fromkeys("−–—", "-"),
    "€": "EUR",
    "…": "...",
    "≥": ">=",
    "≤": "<=",
    "×": "x",
    "÷": "/",
    "·": "-",
    "∑": "suma",
    "α": "alfa",
    "¿": "",
}


class Line(NamedTuple):
    text: str
    is_result: bool = False
    colour: str | None = None
    bold: bool = False


def prepare_streams() -> None:
    """A character that the console lacks is spelt out, instead of ending the run or turning into «?»."""
    codecs.register_error("resolgen", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="resolgen")
            if sys.platform == "win32" and not stream.isatty():
                stream.reconfigure(encoding=_encoding_of_pipes(), errors="resolgen")


def _encoding_of_pipes() -> str:
    """UTF-8, where Windows would use a code page that lacks the formulas' signs and that Notepad no longer assumes."""
    # The portable Python ignores this variable.
    with suppress(LookupError):
        return codecs.lookup(os.environ.get("PYTHONIOENCODING", "").partition(":")[0]).name
    return "utf-8"


def _spell_out(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    if "\udc80" <= char <= "\udcff":
        # A byte of a file name that the locale could not decode goes back out as it came.
        return bytes([ord(char) - 0xDC00]), error.start + 1
    plain = _PLAINER.get(char, unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode() or "?")
    return plain, error.start + 1


def say(text: str, colour: str | None = None, *, bold: bool = False) -> None:
    """A result, on standard output."""
    _write(sys.stdout, text, colour, bold)


def note(text: str, colour: str | None = None) -> None:
    """Anything that is not the result, on standard error."""
    _write(sys.stderr, text, colour, False)


def report(findings: Iterable[Finding]) -> None:
    show(lines_of(findings))


def lines_of(findings: Iterable[Finding]) -> Iterator[Line]:
    for finding, text in gathered(findings):
        yield Line(text, colour="red" if finding.level == "error" else None if finding.accepted else "yellow")


def show(lines: Iterable[Line]) -> None:
    for line in lines:
        _write(sys.stdout if line.is_result else sys.stderr, line.text, line.colour, line.bold)


def say_json(data: Any) -> None:
    """Escaped unless the stream is UTF-8, so that the JSON means the same under any code page."""
    # On Windows, the program that reads it may well assume its own code page.
    is_utf8 = sys.platform != "win32" and codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"
    say(json.dumps(data, indent=2, ensure_ascii=not is_utf8))


def flush() -> None:
    with _noticing_a_closed_pipe():
        sys.stdout.flush()


def _write(stream: Any, text: str, colour: str | None, bold: bool) -> None:
    with _noticing_a_closed_pipe():
        if stream.isatty() and (colour or bold):
            typer.secho(text, stream, fg=colour, bold=bold)
        else:
            print(text, file=stream)


@contextmanager
def _noticing_a_closed_pipe() -> Iterator[None]:
    """Windows reports one as an invalid argument."""
    try:
        yield
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        raise
