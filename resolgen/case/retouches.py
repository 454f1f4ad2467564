"""A retoque: one change to the wording of a resolution."""

from typing import Annotated, Self

from pydantic import PlainValidator, WithJsonSchema, model_validator

from resolgen.case import values
from resolgen.case.block import Block, key
from resolgen.phrases import Phrase
from resolgen.spanish.text import MisreadError

OPENING, INDEX, SUMMARY, OPERATIVE, NOTES = "encabezamiento", "indice", "resumen", "resuelve", "notas"
SECTIONS = (OPENING, INDEX, SUMMARY, *"123456789", OPERATIVE, NOTES)

FACT = "[dato]"
"""In a retoque's phrases, it stands for whatever the case prints there."""

Section = Annotated[
    str,
    PlainValidator(lambda value: values.choose(str(value).removesuffix("."), SECTIONS)),
    WithJsonSchema({"anyOf": [{"enum": list(SECTIONS)}, {"type": ["string", "number"]}]}),
]


class Retouch(Block):
    apartado: Section = key("Apartado", "Su número, o encabezamiento, resumen, resuelve o notas.")
    dice: values.Label | None = key(
        "Dice", "Palabras que aparecen una sola vez en el apartado; «[dato]» vale por un dato del caso.", None
    )
    debe_decir: values.Prose | None = key("Debe decir", "Las que van en su lugar.", None)
    quitar: values.Label | None = key("Quitar", "Palabras que sobran, o un párrafo entero.", None)
    añadir: values.Prose | None = key("Añadir", "Un párrafo nuevo; una línea en blanco empieza otro.", None)
    tras: values.Label | None = key(
        "Tras", "Palabras del párrafo al que sigue lo añadido, o tras las que se busca `dice` o `quitar`.", None
    )

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        given = [name for name in ("dice", "debe_decir", "quitar", "añadir") if getattr(self, name)]
        if given not in (["dice", "debe_decir"], ["quitar"], ["añadir"]):
            raise MisreadError(
                "Este retoque está incompleto, o hace más de una cosa.",
                Phrase("Dé `dice` con `debe_decir`, o `quitar`, o `añadir`, y empiece cada retoque con un guion."),
            )
        return self
