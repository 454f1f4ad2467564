from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resolgen.spanish.grammar import Name, is_feminine
from resolgen.spanish.words import euros_in_words

SMALL = """cero un dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince dieciséis diecisiete
    dieciocho diecinueve veinte veintiún veintidós veintitrés veinticuatro veinticinco veintiséis veintisiete
    veintiocho veintinueve""".split()  # noqa: SIM905
TENS = ["treinta", "cuarenta", "cincuenta", "sesenta", "setenta", "ochenta", "noventa"]
HUNDREDS = ["ciento", "doscientos", "trescientos", "cuatrocientos", "quinientos", "seiscientos", "setecientos"]
HUNDREDS += ["ochocientos", "novecientos"]
SCALES = [(10**18, "un trillón", "trillones"), (10**12, "un billón", "billones"), (10**6, "un millón", "millones")]


def spelt(number):
    """Spanish grammar for a number before a masculine noun, written apart from num2words."""
    for size, one, many in [*SCALES, (1000, "mil", "mil")]:
        if number >= size:
            count, rest = divmod(number, size)
            return (one if count == 1 else f"{spelt(count)} {many}") + (f" {spelt(rest)}" if rest else "")
    if number >= 100:
        return (
            "cien" if number == 100 else HUNDREDS[number // 100 - 1] + (f" {spelt(number % 100)}" * bool(number % 100))
        )
    return SMALL[number] if number < 30 else TENS[number // 10 - 3] + f" y {SMALL[number % 10]}" * bool(number % 10)


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        (1089, "mil ochenta y nueve euros"),
        ("1000000", "un millón de euros"),
        ("1200000", "un millón doscientos mil euros"),
        ("1000000000", "mil millones de euros"),
        ("31000", "treinta y un mil euros"),
        ("21000000", "veintiún millones de euros"),
        ("21", "veintiún euros"),
        ("1.01", "un euro con un céntimo"),
        ("0.21", "cero euros con veintiún céntimos"),
        ("2000000.50", "dos millones de euros con cincuenta céntimos"),
        ("2.665", "dos euros con sesenta y siete céntimos"),
        ("-101.00", "menos ciento un euros"),
        ("-0.001", "cero euros"),
    ],
)
def test_amounts_in_words(amount, words):
    assert euros_in_words(amount if isinstance(amount, int) else Decimal(amount)) == words


def test_every_amount_up_to_two_thousand():
    assert [euros_in_words(n) for n in range(2, 2000)] == [f"{spelt(n)} euros" for n in range(2, 2000)]


@given(st.lists(st.sampled_from([0, 1, 16, 21, 31, 100, 101, 500, 721, 999]), min_size=2, max_size=7))
def test_large_amounts(groups):
    number = int("".join(f"{group:03}" for group in groups)) + 2
    assert euros_in_words(number) == f"{spelt(number)} euros"


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        (Name("CONSORCIO", "el"), ("el CONSORCIO", "al CONSORCIO", "del CONSORCIO", "EL CONSORCIO")),
        (Name("Junta", "la"), ("la Junta", "a la Junta", "de la Junta", "La Junta")),
        (Name("El Pozo"), ("El Pozo", "a El Pozo", "de El Pozo", "El Pozo")),
    ],
)
def test_only_a_stated_article_contracts(name, forms):
    assert (str(name), name.a, name.de, name.inicial) == forms


@pytest.mark.parametrize(
    ("people", "feminine"),
    [
        (["D.ª Ana", "Dª Ana", "Dª. Ana", "Dña. Ana", "Doña Ana", "DOÑA ANA", "D.ªAna", "D.a Ana"], True),
        (["D. Abel", "Don Abel", "D.Abel", "D. A. Ruiz", "D.A. Ruiz", "D. Ángel"], False),
        (["Ana Ruiz", "Donato Ruiz", "Daniela Ruiz", "Dr. Abel", "D.ª"], None),
    ],
)
def test_the_honorific_gives_the_gender(people, feminine):
    assert [is_feminine(person) for person in people] == [feminine] * len(people)
