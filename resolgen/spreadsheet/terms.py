"""Spreadsheet formulas built with Python's operators. Each knows its exact result, which is stored beside it."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from resolgen.spanish.numbers import round_half_up

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_BINARY_ERROR = Fraction(1, 10**14)
"""Relative, after a few operations on doubles."""

Operand: TypeAlias = "Term | Fraction | Decimal | int"


@dataclass(frozen=True)
class Term:
    text: str
    value: Any
    """A fraction, a truth or a text."""
    precedence: int = _ATOM
    tie: tuple[Fraction, int] | None = None
    """A figure that it rounds, and to how many decimals, if binary arithmetic may round it the other way."""

    def __add__(self, other: Operand) -> "Term":
        return self._with("+", other, operator.add, _SUM)

    def __sub__(self, other: Operand) -> "Term":
        return self._with("-", other, operator.sub, _SUM)

    def __mul__(self, other: Operand) -> "Term":
        return self._with("*", other, operator.mul, _PRODUCT)

    def __truediv__(self, other: Operand) -> "Term":
        """A zero divisor is only ever in the branch of an IF that is not taken."""
        return self._with("/", other, lambda one, divisor: one / divisor if divisor else Fraction(), _PRODUCT)

    def __pow__(self, other: int) -> "Term":
        return self._with("^", other, operator.pow, _POWER)

    def __gt__(self, other: Operand) -> "Term":
        return self._with(">", other, operator.gt, _COMPARISON)

    def __ge__(self, other: Operand) -> "Term":
        return self._with(">=", other, operator.ge, _COMPARISON)

    def equals(self, other: "Operand | str") -> "Term":
        return self._with("=", other, operator.eq, _COMPARISON)

    def _with(self, sign: str, other: "Operand | str", apply: Callable[[Any, Any], Any], precedence: int) -> "Term":
        right = constant(other)
        first = self.text if self.precedence >= precedence else f"({self.text})"
        second = right.text if right.precedence > precedence else f"({right.text})"
        return Term(f"{first}{sign}{second}", apply(self.value, right.value), precedence, self.tie or right.tie)


NOT_AVAILABLE = Term("NA()", None)


def constant(value: "Operand | str") -> Term:
    if isinstance(value, Term):
        return value
    return Term(f'"{value}"', value) if isinstance(value, str) else Term(str(value), Fraction(value))


def _call(name: str, apply: Callable[..., Any], *arguments: "Operand | str | Sequence[Term]") -> Term:
    """A sequence is a run of neighbouring cells."""
    terms = [
        Term(range_of(each), [cell.value for cell in each]) if isinstance(each, list | tuple) else constant(each)  # type: ignore[arg-type]
        for each in arguments
    ]
    tie = next((each.tie for each in terms if each.tie), None)
    return Term(f"{name}({','.join(each.text for each in terms)})", apply(*(each.value for each in terms)), _ATOM, tie)


def range_of(cells: Sequence[Term]) -> str:
    return f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}" if cells[1:] else cells[0].text


def _flat(values: Sequence[Any]) -> list[Any]:
    return [each for value in values for each in (value if isinstance(value, list) else [value])]


def total(*runs: Term | Sequence[Term]) -> Term:
    return _call("SUM", lambda *values: sum(_flat(values), Fraction()), *runs)


def least(*operands: "Operand | Sequence[Term]") -> Term:
    return _call("MIN", lambda *values: min(_flat(values)), *operands)


def greatest(*operands: "Operand | Sequence[Term]") -> Term:
    return _call("MAX", lambda *values: max(_flat(values)), *operands)


def count(run: Sequence[Term]) -> Term:
    return _call("COUNT", lambda values: Fraction(len(values)), run)


def count_above(run: Sequence[Term], limit: Term) -> Term:
    """COUNTIF would turn the limit into a text, whose decimal mark depends on the computer."""
    above = sum(each.value > limit.value for each in run)
    return Term(f"SUMPRODUCT(({range_of(run)}>{limit.text})*1)", Fraction(above))


def sum_of_products(one: Sequence[Term], other: Sequence[Term]) -> Term:
    return _call("SUMPRODUCT", lambda first, second: sum(map(operator.mul, first, second), Fraction()), one, other)


def all_of(*conditions: Term) -> Term:
    return _call("AND", lambda *values: all(values), *conditions)


def choose(condition: Term, then: "Operand | str", otherwise: "Operand | str") -> Term:
    return _call("IF", lambda is_so, one, other: one if is_so else other, condition, then, otherwise)


def rounded(term: Term, places: int) -> Term:
    result = _call("ROUND", lambda exact, _: Fraction(round_half_up(exact, places)), term, places)
    scaled = abs(term.value) * 10**places
    is_tie = abs(scaled % 1 - Fraction(1, 2)) <= scaled * _BINARY_ERROR
    return Term(result.text, result.value, _ATOM, (term.value, places) if is_tie else term.tie)
