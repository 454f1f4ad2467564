"""The kinds of antecedente: the provider's history, as section 1 tells it."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Tag

from resolgen.case import values
from resolgen.case.block import Block, key
from resolgen.spanish.text import MisreadError, listing


class Event(Block):
    identified_by = ("tipo", "fecha")
    never_corrected = ("tipo",)


class Ruling(Event):
    """An antecedente that is a dated resolution of the Dirección General."""

    fecha: values.Day = key("Fecha", "Fecha de la resolución de la Dirección General.")


class Authorisation(Ruling):
    tipo: Literal["autorizacion"] = key("Autorización", "Se autoriza la prestación del servicio.")
    temporada: values.SeasonName = key("Temporada", "Temporada para la que se autoriza, como 2010/2011.")


class Modification(Ruling):
    tipo: Literal["modificacion"] = key("Modificación", "Se modifican las condiciones del contrato.")
    efectos: values.Day | None = key("Efectos", "Fecha desde la que rige la modificación.", None)
    pondera_pmax: values.YesNo = key("Pondera Pmáx", "Con «sí», la Pmáx se pondera por meses.", False)
    apartado: values.Label | None = key("Apartado", "Apartado que fija las condiciones; 1.3 si falta.", None)


class NameChange(Ruling):
    tipo: Literal["cambio_denominacion"] = key("Cambio de denominación", "El proveedor cambia de nombre.")
    anterior: values.Text = key(
        "Nombre anterior", "Nombre con el que figura en los antecedentes previos.", column="Anterior"
    )
    articulo_anterior: values.ArticleOrNone | None = key(
        "Artículo anterior", "El del nombre anterior, o «ninguno»; el del nombre nuevo si falta.", None
    )

    def former_article(self, current: str | None) -> str | None:
        return None if self.articulo_anterior == values.NO_ARTICLE else self.articulo_anterior or current


class Denial(Ruling):
    tipo: Literal["denegacion"] = key("Denegación", "Se deniega la prestación del servicio.")


class Revocation(Ruling):
    tipo: Literal["revocacion"] = key("Revocación", "Se deja sin efecto una denegación y se autoriza.")
    deja_sin_efecto: values.Day = key("Deja sin efecto", "Fecha de la denegación que se anula.")
    temporada: values.SeasonName = key("Temporada", "Temporada para la que se autoriza, como 2012/2013.")


class Contract(Event):
    tipo: Literal["contrato"] = key("Firma del contrato", "Sitúa el párrafo sobre la firma del contrato.")


class FreeText(Event):
    tipo: Literal["texto"] = key("Texto libre", "Un hecho que no encaja en ningún otro tipo.")
    texto: values.Prose = key("Texto", "Tal como debe imprimirse; una línea en blanco empieza otro párrafo.")
    heredado: values.SeasonName | None = key(
        "Heredado de", "Temporada de cuyo caso lo copió resolgen. Da un aviso hasta que se acepta.", None, typed=False
    )


KINDS: dict[str, type[Block]] = {
    "autorizacion": Authorisation,
    "modificacion": Modification,
    "cambio_denominacion": NameChange,
    "denegacion": Denial,
    "revocacion": Revocation,
    "contrato": Contract,
    "texto": FreeText,
}


def _with_canonical_kind(entry: Any) -> Any:
    if not isinstance(entry, dict) or not isinstance(entry.get("tipo"), str):
        raise MisreadError("Este antecedente no dice su tipo.", f"Empiécelo con «- tipo: » y {listing(KINDS, 'o')}.")
    return {**entry, "tipo": values.choose(entry["tipo"], KINDS)}


def _tag(entry: Any) -> str:
    # The brackets tell a tag from a key in the location of an error.
    return f"<{entry['tipo'] if isinstance(entry, dict) else entry.tipo}>"


Antecedent = Annotated[
    Annotated[Authorisation, Tag("<autorizacion>")]
    | Annotated[Modification, Tag("<modificacion>")]
    | Annotated[NameChange, Tag("<cambio_denominacion>")]
    | Annotated[Denial, Tag("<denegacion>")]
    | Annotated[Revocation, Tag("<revocacion>")]
    | Annotated[Contract, Tag("<contrato>")]
    | Annotated[FreeText, Tag("<texto>")],
    Discriminator(_tag),
    BeforeValidator(_with_canonical_kind),
]
