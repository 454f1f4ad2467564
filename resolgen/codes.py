"""The stable code of every finding, and its cause as the docs give it. Users quote the codes, so none is renamed."""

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

    UNREADABLE = "archivo-ilegible", "A file is missing, damaged or of the wrong kind"
    UNWRITABLE = "archivo-no-escrito", "A file is locked, the disk is full, or the port is taken"
    ENCODING = "codificacion", "Not text, or garbled accents"
    LIMIT = "limite-superado", "Past a limit"
    SYNTAX = "yaml-mal-formado", "Broken YAML, or text that YAML would drop"
    REPEATED_KEY = "clave-repetida", "A key is repeated"
    UNKNOWN_KEY = "clave-desconocida", "A key is unknown"
    MISSING_KEY = "falta-clave", "A key is missing"
    VERSION = "version-posterior", "A format version that this release does not know"
    VALUE = "valor-no-valido", "A value cannot be read, or is out of range"
    AMBIGUOUS_NUMBER = "numero-ambiguo", "A number has two readings"
    DECIMAL_COMMA = "coma-decimal-en-lista", "A decimal comma inside `[ ]` or `{ }`"
    SPAN = "periodo-no-valido", "A row lies outside its season, or overlaps another"
    QUARTERS = "trimestres-no-cubren", "A quarter is missing, repeated or outside the span"
    HOURS = (
        "horas-imposibles",
        "No hours in period 1, energy without hours (with `sistema`, in any quarter), or no hours free of reduction",
    )
    POWER = "potencia-imposible", "Pm1 is zero, the types make no modality, or contracted power is below every Pmáx"
    FORMULA = "formula-no-aplicable", "`formula` where the law does not allow the choice"
    WEIGHTING = "ponderacion-no-valida", "The weighting's dates or months do not fit"
    BREACH = "incumplimiento-no-valido", "A breach's times, powers or counts are impossible, or it is a third one"
    CONTRADICTION = (
        "cifra-contradicha",
        "A stated amount or percentage differs from the computed one, or a sheet's authorisation from the earlier "
        "case's",
    )
    NOT_FINAL = "falta-para-final", "`--final` without `fecha` or `sala`"
    TEMPLATE = "plantilla", "A mistake in a template, a style or the logo"
    ENGINE = "motor-pdf", "The named engine cannot load, or reports a problem"
    CHARACTER = "caracter-no-imprimible", "The PDF's font lacks a character"
    ERRATUM = "errata-no-coincide", "An erratum is not found the stated number of times"
    SAME_OUTPUT = "salida-repetida", "Two cases, or two rows of a sheet, would write one file"
    EXISTS = "archivo-existente", "`new` would overwrite a file, or `import` would change one without `--update`"
    CHANGED_MEANWHILE = "archivo-cambiado", "The file changed on disk while its web page was open, or during an import"
    NOT_FOR_FORM = (
        "solo-como-texto",
        "The form or an import cannot make a change without altering something else, as with YAML aliases",
    )
    SHEET = "hoja-no-valida", "The sheet has no header or no rows, or a row is misaligned"
    CURVE = "curva-no-valida", "A meter curve cannot be read without guessing"
    GAP = "curva-con-huecos", "A curve lacks readings within the settled span"
    LOSSES = (
        "perdidas-no-validas",
        "The energy at barras cannot be obtained: losses are missing, doubtful or unreadable",
    )
    STALE_ORIGIN = (
        "origen-desfasado",
        "The energies were summed from curves for other days, or another CUPS, tariff or system",
    )
    NO_CASE = "sin-caso", "A curve's supply point, or a row's expediente, belongs to no case"
    OTHER_DOCUMENT = "documento-de-otra-clase", "The document to read back is not a settlement resolution"
    NOT_UNDERSTOOD = "texto-no-entendido", "A fact that a case needs cannot be found in it"
    RETOUCH = (
        "retoque-no-valido",
        "A retoque does not find its phrase once, or would alter a fact, a table or a formula",
    )
    NOT_CARRIED = "cambio-no-trasladable", "An edit in a Word draft cannot be carried into its case"
    UNREVIEWED = "avisos-sin-revisar", "`render --strict` on a case whose warnings are not all accepted"
    INTERNAL = "fallo-interno", "A worker died, or a fault in resolgen"


class Caution(_Code):
    """Warnings: the case is rendered, and someone should look."""

    # About the facts, which are printed as given
    CUT_BY_COMMENT = "texto-cortado", "YAML took part of a text for a comment"
    JOINED_LINES = "lineas-unidas", "YAML joined an over-indented line to the value above it"
    AWKWARD_NAME = (
        "nombre-no-encaja",
        "The name or installation does not fit its sentence: it repeats «en su» or an article, or ends in a point",
    )
    NO_EXPEDIENTE = "sin-expediente", "`expediente` is absent"
    NO_DATE = "sin-fecha", "`fecha` is absent"
    NO_BOARD = "sin-sala", "`sala` is absent"
    REGIME = "regimen-no-corresponde", "`regimen` is not the season's"
    EARLY_DATE = "fecha-antes-del-fin", "The resolution is not dated after the season"
    EXPEDIENTE_YEAR = "expediente-posterior", "The expediente's year is later than the resolution's"
    LATE_DATE = "fecha-inverosimil", "The resolution is dated more than ten years after the season"
    EARLY_EXPEDIENTE = "expediente-anterior", "The expediente's year is before the season's"
    REDACTION_MARK = "marca-de-confidencial", "A text of the case holds «[CONFIDENCIAL]», as a public version does"
    REPEATED_PERSON = "persona-repetida", "Someone is on the board twice"
    QUORUM = "pocos-consejeros", "Fewer than two consejeros (Ley 3/2013, article 18.4)"
    DISORDER = "antecedentes-desordenados", "The antecedentes are not in date order"
    LATE_ANTECEDENT = "antecedente-posterior", "An antecedente is dated after the resolution"
    ANNULS_NOTHING = "revocacion-sin-resolucion", "`deja_sin_efecto` is not the date of an earlier refusal"
    NO_AUTHORISATION = "sin-autorizacion", "No entry authorises the service by the settled season"
    UNTOLD_WEIGHTING = "ponderacion-sin-antecedente", "The calculation weights Pmáx, and the text does not say so"
    UNUSED_WEIGHTING = "ponderacion-sin-aplicar", "The text weights Pmáx over more months than a computed row does"
    FORMER_ARTICLE = (
        "articulo-del-nombre-anterior",
        "A former name that looks like a company's would take the provider's article",
    )
    COEFFICIENT = "coeficiente-no-cuadra", "The coefficient is not the national limit divided by the national total"
    SMALL_PENALTY = "porcentaje-inverosimil", "A stated penalty of 3.125 % or less, which article 8 cannot give"
    LONG_BREACH = "incumplimiento-largo", "An order of more than twelve hours"
    BARRED_EXTENSION = (
        "prorroga-tras-incumplimiento",
        "A breach in 2013/2014 may have barred the extension that the case settles",
    )
    ARTICLE_9 = (
        "requisitos-articulo-9",
        "Over a whole season, too little interruptible power or too little consumption in period 6",
    )
    REPEATED_EXPEDIENTE = "expediente-repetido", "Two cases share the number"
    REPEATED_INSTALLATION = "instalacion-repetida", "Two cases share the installation and season"
    REPEATED_CUPS = "cups-repetido", "Two cases settle the same days of one supply point"

    # About the calculation's data
    HOURS = "horas-no-suman", "The hours do not add up to the span's"
    BUSBAR_ENERGY = "barras-bajo-consumo", "Less energy at barras de central than metered"
    UNLIKELY_FIGURE = (
        "cifra-inverosimil",
        "The energy at barras is more than twice the metered energy, or a price is above 400 €/MWh",
    )
    OFF_CALENDAR = (
        "horas-fuera-de-calendario",
        "The hours add up, but are not the calendar's. P6 may be one off. They are still used.",
    )
    PENINSULA = "peninsula-tras-2014", "The calendar is the Peninsula's, where the service ended in 2014"
    ENERGY_WITHOUT_HOURS = "energia-sin-horas", "Energy in a period that has no hours in that quarter"
    UNLIKELY_LOSSES = (
        "perdidas-inverosimiles",
        "The energy at barras equals the metered energy, or is more than 15 % above it",
    )
    MISSING_REDUCTION = "faltan-horas-de-reduccion", "A breached order's hours are not among those of its period"
    UNLIKELY_PT = "pt-inverosimil", "Pt is under half or over twice the season's mean power in the order's period"
    FOREIGN_PMAX = "pmax-no-contratada", "A breach's Pmáx is none of the contract's"
    UNLIKELY_PAYMENT = (
        "provisional-inverosimil",
        "The payment is over a quarter outside the computed amounts before and after the penalty. Not after a second "
        "breach.",
    )
    OTHER_PRICE = (
        "precio-distinto",
        "A price is not the one in `precios`, or the one that the other cases of its directory give",
    )
    OTHER_BOARD = "sala-distinta", "Another case of its directory has another board on the same date"
    OPERATOR = "operador-difiere", "The first step at which the operator's figure is not ours"

    # About files
    NO_PREVIOUS_CASE = "sin-caso-anterior", "`import --from` found no single earlier case for a row"
    IGNORED_COLUMN = "columna-ignorada", "A column of the sheet is not imported"
    IGNORED_INPUT = "entrada-ignorada", "A sheet of the workbook, or a file found in a folder, is not imported"
    HIDDEN_ROWS = "filas-ocultas", "Hidden rows, or a hidden sheet, were imported too"
    STRUCK_TEXT = "texto-tachado", "Struck-out text in a sheet was imported too"
    STALE_WORKBOOK = (
        "libro-desfasado",
        "A case has changed since the workbook was exported, and keeps a value that the workbook does not show",
    )
    OTHER_ENERGIES = "energias-distintas", "A workbook and curves, imported together, give different energies"
    UNFINISHED = "caso-incompleto", "A case was written that still lacks data"
    NOT_EXPORTED = "no-exportado", "`export` left out a file that it cannot read, or a subfolder"
    ESTIMATED = "medidas-estimadas", "A curve has estimated readings"
    SUPERSEDED = "archivo-sustituido", "A later version of a curve or loss file gives other values, and wins"
    DOUBTFUL_ORIGIN = (
        "origen-dudoso",
        "An older `origen` suggests other days, CUPS, tariff or system, but cannot prove it",
    )
    SOURCE_DIFFERS = "difiere-del-original", "A resolution that was read back says something that its new case does not"
    NOT_IN_SOURCE = (
        "no-consta-en-el-original",
        "A resolution that was read back cannot show a fact, such as `lectura` in a PDF",
    )
    EDITED_DRAFT = "word-editado", "An edited Word file was kept"
    EDITED_OUTPUT = (
        "salida-editada",
        "Another output that someone had changed was kept, or set aside under another name",
    )
    REPLACED_FINAL = "final-sustituido", "A final text took the place of a different one"
    SKIPPED_FOLDER = "carpeta-omitida", "A subfolder is a link, and its cases, or its own templates, were not read"
    STALE_OUTPUT = "salida-desfasada", "An earlier output no longer reflects its case, or has none"

    # For legal review. The docs explain each doubtful reading and each passage with no precedent.
    RETOUCHED = "retoque", "A retoque changes the wording"
    UNUSED_RETOUCH = "retoque-sin-aplicar", "A retoque was skipped, since the text lacks its words"
    READING_BRACKET = "lectura-articulo-6-2"
    READING_LIMIT = "lectura-limite-general"
    READING_PT = "lectura-pt"
    READING_ANNUAL_HOURS = "lectura-h-anual"
    READING_SHORT_FORMULA = "lectura-formula-indicada"
    READING_PENALISED_ROWS = "lectura-filas-penalizadas"
    READING_UNKNOWN_COEFFICIENT = "lectura-limite-2012"
    READING_SECOND_BREACH = "lectura-segundo-incumplimiento"
    READING_TWO_CALENDARS = "lectura-dos-calendarios"
    READING_STANDARD_LOSSES = "lectura-perdidas-estandar"
    TEXT_REGULARISATION = "texto-regularizacion"
    TEXT_NEGATIVE = "texto-importe-negativo"
    TEXT_SECOND_BREACH = "texto-segundo-incumplimiento"
    TEXT_BREACH_IN_EXTENSION = "texto-incumplimiento-en-prorroga"
    TEXT_MIDNIGHT = "texto-medianoche"
    TEXT_COEFFICIENT = "texto-coeficiente"
    TEXT_WEIGHTING = "texto-ponderacion"
    TEXT_PART_OF_SEASON = "texto-parte-de-temporada"
    TEXT_NO_EXTENSION = "texto-sin-prorroga"
    TEXT_PER_PERIOD = "texto-formula-por-periodo"
    TEXT_REGIME = "texto-regimen"
    TEXT_MODEL = "texto-modelo-y-regimen"
