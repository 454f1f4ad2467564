"""Says how much a difference matters."""

import re
import unicodedata
from collections import Counter

from resolgen.case.retouches import INDEX
from resolgen.comparison.results import Kind
from resolgen.comparison.tokens import CALL, Token, word_key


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
