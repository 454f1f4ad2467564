import pickle
from datetime import date
from decimal import Decimal

from resolgen.phrases import Phrase, Vocabulary, worded

OTHER_FRONT = Vocabulary(str.upper, {"COMMON_FILE": "los valores comunes"})


def test_each_front_words_keys_and_terms_and_leaves_users_text_alone():
    inner = Phrase("`horas` de {name}", name="`horas` {COMMON_FILE} _comun.yaml")
    phrase = pickle.loads(pickle.dumps(Phrase("Ponga {inner} en {COMMON_FILE}.", inner=inner)))
    assert phrase == "Ponga «horas» de `horas` {COMMON_FILE} _comun.yaml en _comun.yaml."
    assert worded(phrase, OTHER_FRONT) == "Ponga «HORAS» de `horas` {COMMON_FILE} _comun.yaml en los valores comunes."


def test_facts_are_printed_in_spanish():
    phrase = Phrase(
        "{day}, {day:long}, {amount:euros}, {amount:1}, {year}, {count:#mes/meses}, {names:or quoted}",
        day=date(2017, 3, 1),
        amount=Decimal("1089.25"),
        year=2017,
        count=2,
        names=["a", "b", "c"],
    )
    assert phrase == "01/03/2017, 1 de marzo de 2017, 1.089,25, 1.089,3, 2017, 2 meses, «a», «b» o «c»"
