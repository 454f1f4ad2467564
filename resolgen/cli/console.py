"""Writing to a terminal, whatever its code page. Users' text is printed as it is, never read as markup."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Iterable
from typing import Any

import typer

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


def prepare_streams() -> None:
    """A character that the console lacks is spelt out, instead of ending the run or turning into «?»."""
    codecs.register_error("resolgen", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="resolgen")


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
    for finding in dict.fromkeys(findings):
        note(str(finding), "red" if finding.level == "error" else None if finding.accepted else "yellow")


def say_json(data: Any) -> None:
    """Escaped unless the stream is UTF-8, so that the JSON means the same under any code page."""
    is_utf8 = codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"
    say(json.dumps(data, indent=2, ensure_ascii=not is_utf8))


def _write(stream: Any, text: str, colour: str | None, bold: bool) -> None:
    if stream.isatty() and (colour or bold):
        typer.secho(text, stream, fg=colour, bold=bold)
    else:
        print(text, file=stream)
