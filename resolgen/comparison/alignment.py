"""Aligns the two texts of each section, and says what kind of difference each gap is."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import groupby

from resolgen.case.retouches import INDEX
from resolgen.comparison.errata import Erratum, occurrences, with_slips_named
from resolgen.comparison.own_prose import prose_of
from resolgen.comparison.published import Published
from resolgen.comparison.sectioning import NAMES, sections_of
from resolgen.comparison.segments import Comparison, Kind, Segment
from resolgen.comparison.tokens import CALL, Token, add_paragraph, word_key
from resolgen.document import Document
from resolgen.findings import Finding
from resolgen.formats.prose import Paragraph, Prose
from resolgen.formats.word.digests import margins_digest
from resolgen.spanish.text import counted, quoted

MARGINS = "cabecera y pie"

_DRAFT_STAMP = re.compile(r"^BORRADOR\W*")
_LONGEST_SYMBOL = 4
_ALIGNABLE_TOKENS = 20_000


@dataclass(frozen=True)
class _Unit:
    """A token, or all those of an erratum, which align as one."""

    key: str
    tokens: tuple[Token, ...]
    erratum: Erratum | None = None


def compare(
    document: Document,
    published: Published,
    errata: Sequence[Erratum] = (),
    *,
    known_errata: bool = False,
    margins: bool = True,
) -> Comparison:
    """With `known_errata`, the known slips of fixed wording are no differences.

    `margins` are the heads and feet, which only a Word file tells.
    """
    comparison = compare_prose(prose_of(document), published, errata, known_errata=known_errata)
    if not margins or published.prose.margins is None:
        return comparison
    return replace(comparison, passages=(*comparison.passages, *_margins(document.margins, published.prose.margins)))


def compare_prose(
    prose: Prose, published: Published, errata: Sequence[Erratum] = (), *, known_errata: bool = False
) -> Comparison:
    generated, compared = sections_of(prose), published.sections_beside(prose)
    symbols = {token.key for tokens in generated.values() for token in tokens if token.kind == "symbol"}
    passages: list[Segment] = []
    findings: list[Finding] = []
    for name in NAMES:
        ours, theirs = (_with_symbols_whole(side.get(name, []), symbols) for side in (generated, compared))
        matching = [each for each in errata if each.section == name and _matches(each, ours, theirs, findings)]
        our_units = _units(ours, {each: each.corrected for each in matching})
        their_units = _units(theirs, {each: each.published for each in matching})
        found = list(_merged(_passages(name, our_units, their_units, published.prose.has_formulas)))
        passages += with_slips_named(name, found, set_aside=known_errata)
    return Comparison(published.path, tuple(passages), tuple(findings))


def _margins(ours: Sequence[str], theirs: Sequence[str]) -> Iterator[Segment]:
    """Nothing if they are the same, however a program has ordered or spaced them, and whichever is a draft."""
    ours, theirs = ([_DRAFT_STAMP.sub("", each) for each in side] for side in (ours, theirs))
    if margins_digest(ours) == margins_digest(theirs):
        return
    sides: list[list[Token]] = [[], []]
    for tokens, texts in zip(sides, (ours, theirs), strict=True):
        for text in texts:
            add_paragraph(tokens, Paragraph(text))
    yield from _merged(_passages(MARGINS, _units(sides[0], {}), _units(sides[1], {}), True))


def _with_symbols_whole(tokens: list[Token], symbols: set[str]) -> list[Token]:
    """Where a subscript is not marked, as in a PDF, `P máx. i` comes in pieces; this joins them."""
    whole, start = [], 0
    while start < len(tokens):
        runs = (tokens[start : start + length] for length in range(_LONGEST_SYMBOL, 1, -1))
        run = next((run for run in runs if _spells(run, symbols)), tokens[start : start + 1])
        token = run[0]
        if len(run) > 1 or (token.key in symbols and not token.text.islower()):
            text, key, shown = ("".join(getattr(each, name) for each in run) for name in ("text", "key", "shown"))
            token = replace(
                token,
                kind="symbol",
                text=text,
                key=key.replace("_", ""),
                shown=shown,
                marks=run[-1].marks,
                end=run[-1].end,
            )
        whole.append(token)
        start += len(run)
    return whole


def _spells(run: list[Token], symbols: set[str]) -> bool:
    return "".join(token.key.lstrip("_") for token in run) in symbols and run[0].paragraph is run[-1].paragraph


def _matches(erratum: Erratum, ours: list[Token], theirs: list[Token], findings: list[Finding]) -> bool:
    for phrase, tokens, side in ((erratum.published, theirs, "comparado"), (erratum.corrected, ours, "generado")):
        found = len(occurrences(phrase, tokens))
        if found != erratum.times:
            where = f"en la sección «{erratum.section}» del texto {side}"
            message = f"{quoted(phrase)} aparece {counted(found, 'vez', 'veces')} {where}, y no {erratum.times}."
            findings.append(erratum.mismatch(message))
            return False
    return True


def _units(tokens: list[Token], phrases: dict[Erratum, str]) -> list[_Unit]:
    places = {place.start: (place, each) for each, text in phrases.items() for place in occurrences(text, tokens)}
    units, start = [], 0
    while start < len(tokens):
        place, erratum = places.get(start, (range(start, start + 1), None))
        key = f"errata {erratum.line} {erratum.published}" if erratum else tokens[start].key
        units.append(_Unit(key, tuple(tokens[start : place.stop]), erratum))
        start = place.stop
    return units


def _passages(section: str, ours: list[_Unit], theirs: list[_Unit], has_formulas: bool) -> Iterator[Segment]:
    for tag, our_start, our_end, their_start, their_end in _opcodes(ours, theirs):
        our_part, their_part = ours[our_start:our_end], theirs[their_start:their_end]
        if tag == "equal":
            yield from _pairs(section, our_part, their_part)
            continue
        our_tokens, their_tokens = (tuple(t for unit in part for t in unit.tokens) for part in (our_part, their_part))
        unreadable = not has_formulas and is_what_remains_of_formulas(our_tokens, their_tokens)
        yield Segment(section, "no-comparada" if unreadable else "distinta", our_tokens, their_tokens)


def _pairs(section: str, ours: list[_Unit], theirs: list[_Unit]) -> Iterator[Segment]:
    unshown: Kind = "igual"
    for at, (our, their) in enumerate(zip(ours, theirs, strict=True)):
        in_sum = any(unit.tokens[0].kind == "symbol" for unit in ours[at : at + 2])
        kind = "errata" if our.erratum else kind_of_pair(our.tokens[0], their.tokens[0], section, in_sum=in_sum)
        reason = our.erratum.reason if our.erratum else ""
        yield Segment(section, unshown if kind == "igual" else kind, our.tokens, their.tokens, reason)
        # An opening bracket counts with the word before it, and is shown with the next.
        unshown = kind if not reason and our.tokens[0].shown == their.tokens[0].shown else "igual"


def _opcodes(ours: list[_Unit], theirs: list[_Unit]) -> Sequence[tuple[str, int, int, int, int]]:
    if len(theirs) > _ALIGNABLE_TOKENS:
        return [("replace", 0, len(ours), 0, len(theirs))]
    our_keys, their_keys = ([unit.key for unit in side] for side in (ours, theirs))
    return SequenceMatcher(None, our_keys, their_keys, autojunk=False).get_opcodes()


def _merged(passages: Iterator[Segment]) -> Iterator[Segment]:
    for kind, group in groupby(passages, lambda passage: passage.kind):
        first, *rest = run = list(group)
        if kind in ("errata", "no-comparada") or not rest:
            yield from run
        else:
            ours = tuple(token for passage in run for token in passage.our_tokens)
            yield replace(first, our_tokens=ours, their_tokens=tuple(t for each in run for t in each.their_tokens))


def kind_of_pair(ours: Token, theirs: Token, section: str, *, in_sum: bool) -> Kind:
    """Of two tokens with the same key. `in_sum` tells that ours is a symbol, or that one follows it."""
    if ours.kind == "figure" and ours.text != theirs.text and not (ours.in_table or theirs.in_table):
        return "distinta"
    our_cell, their_cell = ours.paragraph.cell, theirs.paragraph.cell
    if ours.kind == "figure" and our_cell and their_cell and our_cell.column != their_cell.column:
        return "distinta"
    if ours.kind == "formula" and _renames_a_variable(ours.text, theirs.text):
        return "distinta"
    # Between symbols, brackets and dashes are arithmetic.
    weighty = CALL + ("()[]-/" if in_sum else "")
    if [mark for mark in ours.marks if mark in weighty] != [mark for mark in theirs.marks if mark in weighty]:
        return "distinta"
    respelt = ours.kind == theirs.kind == "word" and ours.text != theirs.text
    our_marks, their_marks = (token.marks.replace(CALL, "") for token in (ours, theirs))
    # In a PDF, a formula's opening bracket trails the word before it.
    repunctuated = our_marks.rstrip("(") != their_marks.rstrip("(") and section != INDEX
    return "menor" if respelt or repunctuated else "igual"


def _renames_a_variable(ours: str, theirs: str) -> bool:
    """`H` is not `h`. A letter that bears a subscript is known by it: the published texts have `c_j` for `C_j`."""
    our_letters, their_letters = (re.findall(r"([^\W\d_])(_?)", text) for text in (ours, theirs))
    return any(
        our.isupper() != their.isupper() and not subscript
        for (our, subscript), (their, _) in zip(our_letters, their_letters, strict=False)
    )


def is_what_remains_of_formulas(ours: tuple[Token, ...], theirs: tuple[Token, ...]) -> bool:
    """True if we have only formulas here, and the PDF has no word that could be prose and no digit of its own."""
    if not ours or any(token.kind != "formula" for token in ours):
        return False
    spelling = "".join(token.key for token in ours)

    def is_prose(token: Token) -> bool:
        in_math_alphabet = unicodedata.normalize("NFKC", token.text) != token.text
        is_word = token.kind == "word" and token.text.isalpha() and len(token.text) > 1
        return is_word and not in_math_alphabet and word_key(token.text) not in spelling

    our_digits, their_digits = (
        Counter(char for token in side for char in token.text if char.isdecimal()) for side in (ours, theirs)
    )
    return not any(map(is_prose, theirs)) and their_digits <= our_digits
