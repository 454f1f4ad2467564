"""Red Eléctrica's hourly losses: a name line, an issue line, and a line for each day of a month."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from resolgen.codes import Fault
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.formats.curves.blocks import lines_of
from resolgen.formats.curves.series import HashedFile, periods_of
from resolgen.law.calendars import PENINSULA, SYSTEMS
from resolgen.spanish.text import quoted

MAX_MEGABYTES = 1

_TITLE = re.compile(r"([A-Za-z]\w*);*")
_OF_LOSSES = re.compile(r"(?i)S?perd(?:g?[0-9]{2}[A-Z]*)?(?:_[A-Z]+)?")
_ISSUE = re.compile(r"[0-9]{4}(?:;[0-9]{1,2}){5};*")
_DAY = re.compile(r"([LMXJVSD]) ?([0-9]{1,2})")
_PERCENTAGE = re.compile(r"-?[0-9]{1,2}(?:[.,][0-9]{1,10})?")
_NAME = re.compile(
    rf"(?i)(?P<isolated>S?)perdg?(?P<tariff>[0-9]{{2}}[A-Z]*?)(?:_?(?P<system>{'|'.join(SYSTEMS)}))?"
    r"_(?P<year>20[0-9]{2})(?P<month>0[1-9]|1[0-2])"
)
_WEEKDAYS = "LMXJVSD"
_AGAIN = "Descargue el archivo de nuevo."


@dataclass(eq=False)
class Losses:
    source: HashedFile
    system: str = ""
    tariff: str = ""
    """As `6.1A`. Empty, like `system`, if the file's name does not say."""
    issued: datetime = datetime.min
    days: dict[date, tuple[Decimal, ...]] = field(default_factory=dict)
    """The % of each hour that really passes."""
    fault: Finding | None = None


def title_of(head: bytes) -> str | None:
    """The name line, if this is any of Red Eléctrica's files of one value for each hour."""
    lines = [line.strip() for line in lines_of(head) if line.strip("; \t")][:3]
    title = _TITLE.fullmatch(lines[0]) if lines else None
    if title and (holds_losses(title[1]) or (lines[2:] and _ISSUE.fullmatch(lines[1]) and _DAY.match(lines[2]))):
        return title[1]
    return None


def holds_losses(title: str) -> bool:
    return _OF_LOSSES.fullmatch(title) is not None


def read_losses(content: bytes, source: HashedFile) -> Losses:
    losses, name = Losses(source), _NAME.search(source.path.name)
    try:
        if not name or (name["isolated"] and not name["system"]):
            message = "El nombre del archivo no dice de qué tarifa, sistema y mes son estas pérdidas."
            remedy = "Devuélvale el original, como C2_Sperdg61A_CANARIAS_20171001_20171031."
            raise refusal(Fault.LOSSES, message, remedy, source.path)
        losses.system = (name["system"] or PENINSULA).lower()
        losses.tariff = f"{name['tariff'][0]}.{name['tariff'][1:].upper()}"
        _fill(losses, content, int(name["year"]), int(name["month"]))
    except ResolgenError as error:
        losses.fault = error.findings[0]
    return losses


def _fill(losses: Losses, content: bytes, year: int, month: int) -> None:
    lines = [(number, line.strip()) for number, line in enumerate(lines_of(content), 1) if line.strip("*; \t\x1a")]
    for position, (number, line) in enumerate(lines[1:]):
        cells = [cell.strip() for cell in line.split(";")]
        try:
            if position:
                _add_day(losses, cells, year, month)
            else:
                losses.issued = _issue(cells)
        except ValueError as error:
            raise refusal(Fault.LOSSES, str(error), _AGAIN, losses.source.path, number) from None
    if not losses.days:
        raise refusal(Fault.LOSSES, "El archivo no tiene ningún día.", _AGAIN, losses.source.path)


def _issue(cells: list[str]) -> datetime:
    try:
        return datetime.strptime(" ".join(cells).strip(), "%Y %m %d %H %M %S")
    except ValueError:
        raise ValueError("La segunda línea no es la fecha de emisión.") from None


def _add_day(losses: Losses, cells: list[str], year: int, month: int) -> None:
    label = _DAY.fullmatch(cells[0])
    try:
        day = date(year, month, int(label[2]) if label else 0)
    except ValueError:
        day = None
    # The weekday tells a file that bears another month's name.
    if not day or cells[0][0] != _WEEKDAYS[day.weekday()]:
        raise ValueError(f"{quoted(cells[0])} no es un día de {month:02}/{year}, que es el mes del nombre del archivo.")
    values, hours = list(filter(None, cells[1:])), len(periods_of(losses.system, day))
    if odd := next((each for each in values if not _PERCENTAGE.fullmatch(each)), None):
        raise ValueError(f"{quoted(odd)} no es un porcentaje de pérdidas.")
    if len(values) != hours:
        raise ValueError(f"El {day:%d/%m/%Y} tiene {hours} horas, y la línea da {len(values)} valores.")
    percentages = tuple(Decimal(each.replace(",", ".")) for each in values)
    if losses.days.setdefault(day, percentages) != percentages:
        raise ValueError(f"El {day:%d/%m/%Y} está dos veces, con valores distintos.")
