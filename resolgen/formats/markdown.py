"""A text or Markdown file, as programs extract them from a PDF: with HTML tags and LaTeX, and a paragraph to a line."""

import html
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from resolgen.formats import formula, furniture
from resolgen.formats.prose import Cell, Paragraph, Piece, Prose

LOOKS_LIKE_MARKUP = re.compile(r"[*_$<>|\\^#`~]|&#?\w+;|\]\(")

# While the markup is read, a sign that is only text stands aside as a private character.
_SIGNS = "*_$<>|\\^#`~&[]"
_SHIELD = {ord(sign): 0xF0000 + ord(sign) for sign in _SIGNS}
_UNSHIELD = {shielded: sign for sign, shielded in _SHIELD.items()}
_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

_LAYOUT = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"(?s)<!--.{0,500}?-->|!\[[^\]\n]{0,500}\]\([^)\n]{0,500}\)", ""),
        (r"</t[dh]>\s{0,80}", "\t"),
        (r"</?(?:tr|p|li|h[1-6])>", "\n"),
    )
]
_FORMULA = re.compile(r"\$\$([^$]{1,2000})\$\$")
_RULE = re.compile(r"[-:|=+*_ \t]{3,}")
_OPENING = re.compile(r"\A\s*(?:(?:#+|>+|\*)[ \t]+)*")
_NOTE = re.compile(r"\[\^(\w+)\]:|<sup>(\d+)</sup>|\$?\^\{?(\d+)\}?\$?|([⁰¹²³⁴-⁹]+)")
_INLINE = re.compile(
    r"\$\$(?P<formula>[^$]{1,2000})\$\$"
    r"|\\(?P<escaped>[-!-/:-@\[-`{-~])"
    r"|\$(?P<inner>\^[^$]{1,20})\$"
    r"|\$(?!\s)(?P<math>[^$]{1,200})(?<!\s)\$(?!\d)"
    r"|\[(?P<link>[^\]]{1,500})\]\((?:#|http)[^)]{0,500}\)|<(?P<address>https?://[^\s<>]{1,500})>"
    r"|\[\^(?P<call>\w{1,20})\]"
    r"|(?P<struck>~~.{1,5000}?~~|<(?:s|del|strike)>.{1,5000}?</(?:s|del|strike)>)"
    r"|(?P<sub><sub>[^<]{0,40}</sub>|_\{[^{}]{0,40}\}|(?<=[^\W_]|[)\]])_[^\W_]+)"
    r"|(?P<sup><sup>[^<]{0,40}</sup>|\^\{[^{}]{0,40}\}|\^(?:\d+|[ao]\b)|[⁰¹²³⁴-⁹]+)"
    r"|(?P<entity>&#?\w{1,30};)|(?P<line><br ?/?>)"
    r"|</?(?:b|i|u|em|strong|span|div|table|thead|tbody|tfoot|td|th|ul|ol)(?: [a-z-]+=[^<>]{0,200})?>"
    r"|(?<!\d)[*_]{1,3}(?=\S)|(?<=\S)[*_]{1,3}(?!\d)|`",
    re.IGNORECASE,
)
_WRAPPING = re.compile(r"^(?:<\w+>|~~|[_^]\{?)|(?:</\w+>|~~|\})$")


def read(text: str, literals: Collection[str] = ()) -> Prose:
    """`literals` are phrases known to be text, however much they look like markup."""
    for literal in sorted(literals, key=len, reverse=True):
        pattern = r"\s+".join(map(re.escape, literal.split()))
        text = re.sub(pattern, lambda found: found[0].translate(_SHIELD), text)
    for layout, replacement in _LAYOUT:
        text = layout.sub(replacement, text)
    text = _FORMULA.sub(lambda found: f"$${' '.join(found[1].split())} $$", text)
    text = "\n\n".join(map(_with_lone_asterisk_as_text, text.split("\n\n")))
    lines = furniture.body_of_text(text)
    numbers = {note[note.lastindex or 0].translate(_RAISED_DIGITS) for note in map(_NOTE.match, lines) if note}
    reader = _Reader(numbers)
    for line in _unwrapped(lines):
        reader.add(line)
    return Prose(tuple(reader.body), tuple(reader.notes), bool(_FORMULA.search(text)))


def phrase(text: str) -> Paragraph:
    return Paragraph.of(_pieces(text, ()))


@dataclass
class _Reader:
    note_numbers: set[str]
    body: list[Paragraph] = field(default_factory=list)
    notes: list[Paragraph] = field(default_factory=list)
    in_note: bool = False
    after_blank: bool = False
    header: list[str] = field(default_factory=list)

    def add(self, line: str) -> None:
        note = _NOTE.match(line)
        self.in_note = bool(note or (self.in_note and line.strip()))
        if self.in_note:
            self.notes.append(Paragraph.of(_pieces(line[note.end() if note else 0 :].strip(), ())))
        elif _RULE.fullmatch(line) or not line.strip():
            pass
        elif line.lstrip().startswith("|") or "\t" in line.strip():
            self.add_row(re.split(r"\t|(?<!\\)\|", _OPENING.sub("", line).strip().strip("|")))
        else:
            self.body.append(Paragraph.of(_pieces(_OPENING.sub("", line).rstrip(), self.note_numbers)))
        self.after_blank = not line.strip()

    def add_row(self, cells: list[str]) -> None:
        cells = [cell.strip() for cell in cells]
        if above := self.body[-1].cell if self.body else None:
            # A table cut by a page's end repeats its header.
            if self.after_blank and cells == self.header:
                return
            table, row = above.table, above.row + 1
        else:
            table = next((each.cell.table + 1 for each in reversed(self.body) if each.cell), 0)
            row, self.header = 0, cells
        self.body += [
            Paragraph.of(_pieces(cell, self.note_numbers), Cell(table, row, column))
            for column, cell in enumerate(cells)
            if cell
        ]


def _with_lone_asterisk_as_text(block: str) -> str:
    is_lone = block.count("*") == 1 and "$" not in block and not re.search(r"(?m)^[ \t]{0,20}\* |\\\*", block)
    return block.replace("*", "*".translate(_SHIELD)) if is_lone else block


def _unwrapped(lines: list[str]) -> Iterator[str]:
    """A line continues the one before if it starts in lower case, or if that one ends in a word's middle."""
    held: list[str] = []
    for line in lines:
        above = held[-1].rstrip() if held else ""
        is_cut = above.endswith("\xad")
        if is_cut and not line.strip():
            continue
        in_table = "\t" in line.strip() or "\t" in above.strip() or above.endswith("|")
        runs_on = line.lstrip()[:1].islower() or len(above.rpartition(" ")[2]) > 40
        if held and not (is_cut or (above and line.strip() and runs_on and not in_table)):
            yield "\n".join(held)
            held = []
        held.append(line)
    yield "\n".join(held)


def _pieces(text: str, note_numbers: Collection[str]) -> Iterator[Piece]:
    position = 0
    for found in _INLINE.finditer(text):
        yield text[position : found.start()].translate(_UNSHIELD), ""
        position, inner = found.end(), found[found.lastgroup or 0]
        bare = _WRAPPING.sub("", inner).translate(_UNSHIELD)
        match found.lastgroup:
            case "formula":
                yield formula.linear_latex(inner.translate(_UNSHIELD).strip()), "formula"
            case "math":
                yield from _pieces(formula.linear_latex(inner), ())
            case "inner" | "link":
                yield from _pieces(inner, note_numbers)
            case "escaped" | "address":
                yield inner.translate(_UNSHIELD), ""
            case "call":
                yield (inner, "call") if inner in note_numbers else (found[0], "")
            case "sup":
                bare = bare.translate(_RAISED_DIGITS)
                # After a figure or a short unit, such as «m», it is an exponent.
                is_exponent = re.search(r"(?:\d|\b\w{1,2})$", text[max(found.start() - 3, 0) : found.start()])
                yield bare, "call" if bare in note_numbers and not (is_exponent and bare in "23") else "sup"
            case "sub":
                yield bare, "sub"
            case "struck":
                yield bare, "struck"
            case "entity":
                yield html.unescape(inner), ""
            case "line":
                yield "\n", ""
    yield text[position:].translate(_UNSHIELD), ""
