"""The code of every finding, and its cause for the docs and the page. Users quote the codes, so none is renamed."""

from enum import StrEnum
from typing import Self


class _Code(StrEnum):
    cause: str

    def __new__(cls, code: str, cause: str = "") -> Self:
        member = str.__new__(cls, code)
        member._value_, member.cause = code, cause
        return member


class Fault(_Code):
    """Errors: the case is not rendered."""

    UNREADABLE = "archivo-ilegible", "Un archivo falta, está dañado o es de otra clase."
    UNWRITABLE = "archivo-no-escrito", "Un archivo está bloqueado, el disco está lleno o el puerto está ocupado."
    ENCODING = "codificacion", "No es texto, o tiene los acentos estropeados."
    LIMIT = "limite-superado", "Se pasa de un límite."
    SYNTAX = "yaml-mal-formado", "El YAML está mal formado, o perdería parte del texto."
    REPEATED_KEY = "clave-repetida", "Una clave está repetida."
    UNKNOWN_KEY = "clave-desconocida", "Una clave no existe."
    MISSING_KEY = "falta-clave", "Falta un dato."
    VERSION = "version-posterior", "El archivo es de una versión del formato que este resolgen no conoce."
    VALUE = "valor-no-valido", "Un valor no se puede leer, o no es posible."
    AMBIGUOUS_NUMBER = "numero-ambiguo", "Un número tiene dos lecturas."
    DECIMAL_COMMA = "coma-decimal-en-lista", "Hay una coma decimal entre corchetes o llaves."
    SPAN = "periodo-no-valido", "Una liquidación cae fuera de su temporada, o se solapa con otra."
    QUARTERS = "trimestres-no-cubren", "Un trimestre o un mes falta, está repetido o cae fuera del tramo."
    HOURS = "horas-imposibles", "No hay horas en P1, hay energía sin horas, o no queda ninguna libre de reducción."
    POWER = (
        "potencia-imposible",
        "Pm1 es cero, los tipos no forman una modalidad, o la potencia contratada no llega a Pmáx.",
    )
    FORMULA = "formula-no-aplicable", "Se indica la fórmula donde la norma no deja elegirla."
    WEIGHTING = "ponderacion-no-valida", "Las fechas o los meses de la ponderación no cuadran."
    BREACH = "incumplimiento-no-valido", "Sus horas, potencias o recuentos son imposibles, o es el tercero."
    ORDER = "orden-no-valida", "Las horas de una orden son imposibles, o sus registros faltan o sobran."
    CONTRADICTION = (
        "cifra-contradicha",
        "Una cifra escrita no es la que resulta de los datos, o dos datos se contradicen.",
    )
    NOT_FINAL = "falta-para-final", "Un texto final necesita la fecha y la Sala."
    TEMPLATE = "plantilla", "Hay un error en una plantilla, un estilo o el logo."
    ENGINE = "motor-pdf", "El motor de PDF no carga, o da un problema."
    CHARACTER = "caracter-no-imprimible", "La letra del PDF no tiene un carácter."
    ERRATUM = "errata-no-coincide", "Una errata no aparece las veces que se dice."
    SAME_OUTPUT = "salida-repetida", "Dos casos, o dos filas de una hoja, escribirían el mismo archivo."
    EXISTS = "archivo-existente", "Se sobrescribiría un archivo sin haberlo pedido."
    CHANGED_MEANWHILE = (
        "archivo-cambiado",
        "El archivo ha cambiado mientras se editaba o se importaba, o desde que se exportó.",
    )
    NOT_FOR_FORM = "solo-como-texto", "El cambio alteraría otra parte del archivo, como pasa con los alias de YAML."
    SHEET = "hoja-no-valida", "La hoja no tiene cabecera o filas, o una fila está descuadrada."
    CURVE = "curva-no-valida", "Una curva de carga no se puede leer sin adivinar."
    GAP = "curva-con-huecos", "A una curva le faltan lecturas en los días que se liquidan."
    RECORDS = "registros-no-validos", "Una tabla de registros de cinco minutos no se puede leer sin adivinar."
    LOSSES = "perdidas-no-validas", "No se obtiene la energía en barras: las pérdidas faltan, son dudosas o no se leen."
    STALE_ORIGIN = "origen-desfasado", "Las energías se sumaron para otros días, o para otro CUPS, tarifa o sistema."
    NO_CASE = "sin-caso", "Un archivo o una fila no es de ningún caso, o es de dos."
    OTHER_DOCUMENT = "documento-de-otra-clase", "El documento no es una resolución de liquidación."
    NOT_UNDERSTOOD = "texto-no-entendido", "En el documento no se encuentra un dato que el caso necesita."
    RETOUCH = (
        "retoque-no-valido",
        "Un retoque no encuentra su frase una sola vez, o alteraría un dato, una tabla o una fórmula.",
    )
    NOT_CARRIED = "cambio-no-trasladable", "Un cambio hecho en Word no se puede llevar al caso."
    UNREVIEWED = "avisos-sin-revisar", "Quedan avisos sin aceptar, o cambios de Word que no están en el caso."
    NOT_READY = "no-aprobable", "El caso no está listo para firmar, o ya está aprobado."
    ALTERED_RECORD = "registro-alterado", "El registro de una aprobación falta, o no es el que se escribió."
    NOT_THE_APPROVED = "firmada-distinta", "El PDF firmado no tiene el texto aprobado."
    CORRECTION = "rectificacion-no-valida", "No hay nada que rectificar, o un cambio no está en el texto aprobado."
    INTERNAL = "fallo-interno", "Ha fallado resolgen, o uno de sus procesos."


class Caution(_Code):
    """Warnings: the case is rendered, and someone should look."""

    # About the facts, which are printed as given
    CUT_BY_COMMENT = "texto-cortado", "YAML ha tomado parte de un texto por un comentario."
    JOINED_LINES = "lineas-unidas", "YAML ha unido una línea con demasiada sangría al valor de encima."
    AWKWARD_NAME = "nombre-no-encaja", "El nombre o la instalación no encajan en su frase."
    NO_EXPEDIENTE = "sin-expediente", "Falta el número de expediente."
    NO_DATE = "sin-fecha", "Falta la fecha de la sesión."
    NO_BOARD = "sin-sala", "Falta la Sala."
    REGIME = "regimen-no-corresponde", "El régimen no es el de la temporada."
    EARLY_DATE = "fecha-antes-del-fin", "La resolución no es posterior a la temporada."
    EXPEDIENTE_YEAR = "expediente-posterior", "El año del expediente es posterior al de la resolución."
    LATE_DATE = "fecha-inverosimil", "La resolución es más de diez años posterior a la temporada."
    EARLY_EXPEDIENTE = "expediente-anterior", "El año del expediente es anterior a la temporada."
    REDACTION_MARK = "marca-de-confidencial", "Un texto lleva «[CONFIDENCIAL]», como las versiones públicas."
    REPEATED_PERSON = "persona-repetida", "Alguien figura dos veces en la Sala."
    QUORUM = "pocos-consejeros", "Hay menos de dos consejeros (artículo 18.4 de la Ley 3/2013)."
    DISORDER = "antecedentes-desordenados", "Los antecedentes no van por orden de fechas."
    LATE_ANTECEDENT = "antecedente-posterior", "Un antecedente es posterior a la resolución."
    ANNULS_NOTHING = "revocacion-sin-resolucion", "Se deja sin efecto una denegación que no consta."
    NO_AUTHORISATION = "sin-autorizacion", "Ningún antecedente autoriza el servicio a tiempo para la temporada."
    UNTOLD_WEIGHTING = "ponderacion-sin-antecedente", "El cálculo pondera Pmáx, y el texto no lo dice."
    UNUSED_WEIGHTING = "ponderacion-sin-aplicar", "El texto pondera Pmáx en más meses que el cálculo."
    FORMER_ARTICLE = (
        "articulo-del-nombre-anterior",
        "Un nombre anterior que parece de empresa llevaría el artículo del actual.",
    )
    COEFFICIENT = "coeficiente-no-cuadra", "El coeficiente no es el límite nacional entre el total nacional."
    SMALL_PENALTY = "porcentaje-inverosimil", "La penalización no pasa del 3,125 %, y el artículo 8 no puede darla."
    LONG_BREACH = "incumplimiento-largo", "La orden incumplida dura más de doce horas."
    BARRED_EXTENSION = (
        "prorroga-tras-incumplimiento",
        "Un incumplimiento de 2013/2014 pudo impedir la prórroga que se liquida.",
    )
    ARTICLE_9 = (
        "requisitos-articulo-9",
        "La potencia interrumpible, o el consumo en P6, no llegan a lo que pide el artículo 9.",
    )
    REPEATED_EXPEDIENTE = "expediente-repetido", "Dos casos tienen el mismo número."
    REPEATED_INSTALLATION = "instalacion-repetida", "Dos casos tienen la misma instalación y temporada."
    REPEATED_CUPS = "cups-repetido", "Dos casos liquidan los mismos días de un punto de suministro."

    # From one season to the next
    INHERITED_TEXT = "texto-heredado", "Un antecedente de texto libre se ha copiado de otra temporada."
    UNTOLD_CHANGE = (
        "cambio-sin-antecedente",
        "Las potencias residuales o el nombre no son los de la temporada anterior, y ningún antecedente lo explica.",
    )
    REPEATED_PRICES = "precios-repetidos", "Los cuatro precios son los de la temporada anterior."
    ENDED_CONTRACT = "contrato-resuelto", "El contrato se resolvió en la temporada anterior (artículo 11.6)."

    # After the board's approval
    CHANGED_SINCE_APPROVAL = "cambiado-tras-aprobar", "Los hechos del caso ya no son los que aprobó la Sala."
    NEW_READING = "rectificacion-de-criterio", "Se rectifica un criterio, y no un error de hecho o aritmético."
    APPROVED = "caso-aprobado", "Una importación cambiaría un caso aprobado, y lo deja como está."

    # About the calculation's data
    INCOMPLETE_CURVE = "curva-incompleta", "A las últimas curvas entregadas les faltan lecturas, y no se han usado."
    HOURS = "horas-no-suman", "Las horas no suman las del tramo."
    BUSBAR_ENERGY = "barras-bajo-consumo", "Hay menos energía en barras de central que medida."
    UNLIKELY_FIGURE = "cifra-inverosimil", "La energía en barras dobla la medida, o un precio pasa de 400 €/MWh."
    OFF_CALENDAR = "horas-fuera-de-calendario", "Las horas no son las del calendario, y aun así se usan."
    PENINSULA = "peninsula-tras-2014", "El calendario es el de la Península, donde el servicio terminó en 2014."
    ENERGY_WITHOUT_HOURS = "energia-sin-horas", "Hay energía en un periodo que no tiene horas ese trimestre."
    UNLIKELY_LOSSES = (
        "perdidas-inverosimiles",
        "La energía en barras es igual a la medida, o la supera en más del 15 %.",
    )
    MISSING_REDUCTION = (
        "faltan-horas-de-reduccion",
        "Las horas de una orden incumplida no están entre las de reducción.",
    )
    UNLIKELY_PT = "pt-inverosimil", "Pt no llega a la mitad de la potencia media de su periodo, o pasa del doble."
    FOREIGN_PMAX = "pmax-no-contratada", "La Pmáx de un incumplimiento no es ninguna de las del contrato."
    UNLIKELY_PAYMENT = (
        "provisional-inverosimil",
        "Lo pagado se aparta más de un cuarto de lo calculado, con penalización o sin ella.",
    )
    OTHER_PRICE = "precio-distinto", "Un precio no es el de los valores comunes, o el de los demás casos."
    OTHER_BOARD = "sala-distinta", "Otro caso de la carpeta tiene otra Sala el mismo día."
    OPERATOR = "operador-difiere", "Una cifra del operador no es la calculada."
    UNPAID_MONTH = "mes-sin-pago", "No consta el pago de algún mes."
    OTHER_REDUCTION = "horas-de-reduccion-distintas", "Las horas de reducción escritas no son las de las órdenes."
    UNLAWFUL_ORDER = "orden-fuera-de-norma", "Las órdenes pasan de lo que permite el artículo 4."
    UNLIKELY_RECORDS = "registros-inverosimiles", "Los registros de una orden parecen estar en otra unidad."
    AGAINST_CURVE = "orden-contradice-curva", "La curva da durante una orden más potencia que la que consta."
    OTHER_PT = "pt-distinta", "La Pt escrita se aparta más del 1 % de la de la curva."
    UNPENALISED = "penalizacion-no-aplicada", "Los registros prueban un incumplimiento que el operador no penalizó."

    # About files
    NO_PREVIOUS_CASE = "sin-caso-anterior", "No hay un solo caso anterior del que tomar los antecedentes."
    IGNORED_COLUMN = "columna-ignorada", "Una columna de la hoja no se importa."
    IGNORED_INPUT = "entrada-ignorada", "Una hoja del libro, o un archivo de la carpeta, no se importa."
    HIDDEN_ROWS = "filas-ocultas", "Se han importado también filas u hojas ocultas."
    STRUCK_TEXT = "texto-tachado", "Se ha importado también un texto tachado."
    STALE_WORKBOOK = "libro-desfasado", "El caso ha cambiado desde que se exportó el libro, y conserva su valor."
    DELETED_ROW = "fila-borrada", "El libro ya no tiene la fila de un caso, que se conserva."
    OTHER_ENERGIES = "energias-distintas", "El libro y las curvas dan energías distintas."
    UNFINISHED = "caso-incompleto", "Se ha escrito un caso al que aún le faltan datos."
    NOT_EXPORTED = "no-exportado", "El libro deja fuera un archivo que no se puede leer, o una subcarpeta."
    ESTIMATED = "medidas-estimadas", "Una curva tiene lecturas estimadas, provisionales o dudosas."
    SUPERSEDED = "archivo-sustituido", "Una versión posterior de un archivo da otros valores, y es la que vale."
    DOUBTFUL_ORIGIN = (
        "origen-dudoso",
        "Las energías parecen sumadas para otros días, o para otro CUPS, tarifa o sistema.",
    )
    SOURCE_DIFFERS = "difiere-del-original", "La resolución leída dice algo que su caso nuevo no dice."
    NOT_IN_SOURCE = "no-consta-en-el-original", "En la resolución leída no puede constar un dato."
    EDITED_DRAFT = "word-editado", "Un archivo de Word tiene cambios que no están en el caso, y se conserva."
    EDITED_OUTPUT = "salida-editada", "Un texto final, o un archivo que alguien cambió, se ha apartado con otro nombre."
    REPLACED_FINAL = "final-sustituido", "Un texto final ha ocupado el lugar de otro distinto."
    SKIPPED_FOLDER = "carpeta-omitida", "Una subcarpeta es un enlace, y sus casos o plantillas no se han leído."
    STALE_OUTPUT = "salida-desfasada", "Un archivo generado antes ya no refleja su caso."

    # For legal review. The docs explain each doubtful reading and each passage with no precedent.
    RETOUCHED = "retoque", "Un retoque cambia la redacción."
    UNUSED_RETOUCH = "retoque-sin-aplicar", "Un retoque no se aplica, porque el texto no tiene sus palabras."
    READING_BRACKET = "lectura-articulo-6-2", "El artículo 6.2 admite dos lecturas, que dan importes distintos."
    READING_LIMIT = "lectura-limite-general", "Con el artículo 6.2 se aplica el límite general, y cambia el importe."
    READING_PT = "lectura-pt", "Las cotas de Pt del artículo 8 admiten dos lecturas."
    READING_HALF_POWER = "lectura-pd-p50", "Pd sale de un periodo en que se pidió P50%."
    READING_TWO_PERIODS = (
        "lectura-pt-periodos",
        "La orden incumplida cruza periodos tarifarios, y Pt es la del primero.",
    )
    READING_GAPS = "lectura-intervalos", "Los intervalos entre los periodos de la orden no cuentan en Nt."
    READING_ANNUAL_HOURS = "lectura-h-anual", "La energía de un tramo corto se eleva a un año."
    READING_SHORT_FORMULA = (
        "lectura-formula-indicada",
        "Se aplica la fórmula que dice el caso, sin comprobar sus requisitos.",
    )
    READING_PENALISED_ROWS = (
        "lectura-filas-penalizadas",
        "El incumplimiento penaliza todas las filas de su contrato, y solo esas.",
    )
    READING_UNKNOWN_COEFFICIENT = "lectura-limite-2012", "No consta el coeficiente corrector del límite de 2012."
    READING_SECOND_BREACH = (
        "lectura-segundo-incumplimiento",
        "La norma no da fórmula para lo que se debe tras un segundo incumplimiento.",
    )
    READING_TWO_CALENDARS = "lectura-dos-calendarios", "El calendario de periodos cambia durante la temporada."
    READING_STANDARD_LOSSES = (
        "lectura-perdidas-estandar",
        "La energía en barras sale de las pérdidas estándar, y no de las horarias.",
    )
    TEXT_REGULARISATION = "texto-regularizacion", "Hay un importe a regularizar."
    TEXT_NEGATIVE = "texto-importe-negativo", "Una liquidación es negativa, y esa redacción no tiene precedente."
    TEXT_SECOND_BREACH = "texto-segundo-incumplimiento", "La redacción del segundo incumplimiento no tiene precedente."
    TEXT_BREACH_IN_EXTENSION = (
        "texto-incumplimiento-en-prorroga",
        "La redacción de un incumplimiento en la prórroga no tiene precedente.",
    )
    TEXT_OTHER_PENALTY = (
        "texto-penalizacion-distinta",
        "La redacción de dos penalizaciones distintas no tiene precedente.",
    )
    TEXT_CORRECTION = "texto-rectificacion", "La redacción de una rectificación de errores no tiene precedente."
    TEXT_MIDNIGHT = "texto-medianoche", "La redacción de una orden que pasa de medianoche no tiene precedente."
    TEXT_COEFFICIENT = "texto-coeficiente", "La redacción del coeficiente indicado no tiene precedente."
    TEXT_WEIGHTING = "texto-ponderacion", "La redacción de esta ponderación de Pmáx no tiene precedente."
    TEXT_PART_OF_SEASON = "texto-parte-de-temporada", "La redacción para parte de una temporada no tiene precedente."
    TEXT_NO_EXTENSION = "texto-sin-prorroga", "La redacción de 2013/2014 sin su prórroga no tiene precedente."
    TEXT_PER_PERIOD = "texto-formula-por-periodo", "La fórmula del artículo 6.2 por periodos no tiene precedente."
    TEXT_REGIME = "texto-regimen", "La redacción del régimen no tiene precedente."
    TEXT_MODEL = "texto-modelo-y-regimen", "Ese modelo de documento no tiene precedente con ese régimen."
