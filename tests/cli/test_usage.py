import pytest


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        ("--rapido", "no existe la opción «--rapido»"),
        ("render a --rapido=1", "no existe la opción «--rapido»"),
        ("render a -o -x -q", "no existe la opción «-q»"),
        ("render a -osalida --jobs", "a la opción «--jobs» le falta su valor"),
        ("render a --format=txt --final=1", "a la opción «--final» le falta su valor, o no lleva ninguno"),
        ("render a --jobs 0", "el valor de --jobs N no es válido"),
        ("render --final", "error: falta "),
        ("calc -- -a -b", "sobran o faltan argumentos"),
        ("", "Uso: resolgen ORDEN"),
    ],
)
def test_a_wrong_call_is_told_what_is_wrong_with_it(resolgen, call, complaint):
    assert complaint in resolgen(*call.split()).err
