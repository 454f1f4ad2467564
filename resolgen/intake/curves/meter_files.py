"""Reads all the curves and loss files of one call, within the limits on their size."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from resolgen.codes import Caution, Fault
from resolgen.files import MEGABYTE
from resolgen.findings import Finding, ResolgenError, refusal
from resolgen.formats.curves import hourly_losses
from resolgen.formats.curves.blocks import HEAD_BYTES, ColumnBlock, tables_in
from resolgen.formats.curves.file_names import CONSUMPTION, Issue
from resolgen.formats.curves.hourly_losses import Losses
from resolgen.formats.curves.series import CUPS_LENGTH, HashedFile, Series
from resolgen.formats.curves.table_reader import TableReader
from resolgen.formats.curves.times import Labels
from resolgen.intake.given_files import Input
from resolgen.intake.readers import Claim
from resolgen.spanish.numbers import format_number
from resolgen.spanish.text import listing, quoted

MAX_MEGABYTES = 2_000
MAX_READINGS = 25_000_000
WHAT_IS_READ = f"Se leen {listing([*CONSUMPTION, 'tablas'])} con «Fecha», «Hora» y «Consumo_kWh»."

_SHOWN_FROM_BYTES = MEGABYTE
_PERCENT_READING = 80
_ONLY_THE_SEASON = "Deje solo los puntos de suministro y los meses que se liquidan."


@dataclass
class MeterFiles:
    progress: Callable[[int, int], None]
    supplies: dict[str, list[Series]] = field(default_factory=lambda: defaultdict(list))
    """By the twenty characters that identify a CUPS; under the empty text, those that give none."""
    losses: list[Losses] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def each_supply(self) -> Iterator[tuple[str, list[Series]]]:
        """Showing progress, and letting go of each one's readings once it is done with."""
        names = sorted(self.supplies)
        for done, cups in enumerate(names):
            self.progress(_PERCENT_READING + (100 - _PERCENT_READING) * done // len(names), 100)
            yield cups, self.supplies.pop(cups)
        self.progress(100, 100)


def recognises(item: Input) -> Claim:
    try:
        head = item.head(HEAD_BYTES)
    except ResolgenError:
        # A damaged part of a ZIP may have been a curve, so it is reported and not passed over.
        return Claim.RESEMBLANCE if item.member else Claim.NONE
    # By its name too, so that a correction that cannot be read is an error.
    if (head.strip() and Issue.named(item.path.name).is_official) or hourly_losses.title_of(head):
        return Claim.OWN
    claim = Claim.NONE
    with suppress(ResolgenError):
        for table in tables_in(item):
            if not table.layout.fault:
                return Claim.OWN
            claim = Claim.RESEMBLANCE
    return claim


def read_files(inputs: list[Input], progress: Callable[[int, int], None]) -> MeterFiles:
    sizes = [_size(item) for item in inputs]
    files = MeterFiles(progress if sum(sizes) >= _SHOWN_FROM_BYTES else lambda done, total: None)
    reader = _MeterFileReader(files, sum(sizes))
    for item, size in zip(inputs, sizes, strict=True):
        done = reader.done + size
        try:
            reader.read(item, size)
        except ResolgenError as error:
            files.findings += error.findings
        if reader.readings > MAX_READINGS:
            # Which files were read by now depends on their order, so none is used.
            return MeterFiles(files.progress, findings=files.findings)
        reader.advance(done - reader.done)
    return files


def _size(item: Input) -> int:
    with suppress(ResolgenError):
        return item.size
    return 0


@dataclass
class _MeterFileReader:
    files: MeterFiles
    total: int
    done: int = 0
    readings: int = 0
    labels: Labels = field(default_factory=Labels)
    seen: set[tuple[str, str]] = field(default_factory=set)

    def advance(self, size: int) -> None:
        self.done += size
        self.files.progress(_PERCENT_READING * self.done // max(self.total, 1), 100)

    def read(self, item: Input, size: int) -> None:
        if size > MAX_MEGABYTES * MEGABYTE:
            message = f"La curva pasa de {format_number(MAX_MEGABYTES)} MB."
            raise refusal(Fault.LIMIT, message, _ONLY_THE_SEASON, item.path)
        title = hourly_losses.title_of(item.head(HEAD_BYTES))
        if title and not hourly_losses.holds_losses(title):
            message = f"Es el archivo {quoted(title)} de Red Eléctrica, que no es de pérdidas horarias, y no se usa."
            self.files.findings.append(Finding(Caution.IGNORED_INPUT, message, "", item.path))
            return
        source = HashedFile(item.path, _digest(item))
        if (item.path.name, source.sha256) in self.seen:
            return
        self.seen.add((item.path.name, source.sha256))
        if title:
            self.files.losses.append(hourly_losses.read_losses(item.read(hourly_losses.MAX_MEGABYTES), source))
        else:
            self._read_curve(item, source)

    def _read_curve(self, item: Input, source: HashedFile) -> None:
        def count(block: ColumnBlock) -> None:
            self.advance(block.size)
            self.readings += len(block.lines) + len(block.misshapen)
            if self.readings > MAX_READINGS:
                message = f"Con este archivo se pasa de {format_number(MAX_READINGS)} lecturas, y no se usa ninguna."
                raise refusal(Fault.LIMIT, message, _ONLY_THE_SEASON, item.path)

        readers = []
        try:
            for table in tables_in(item):
                readers.append(TableReader(table, source, self.labels))
                readers[-1].read(count)
            if not readers:
                message = f"Por su nombre es un archivo {Issue.named(item.path.name).kind}, pero no tiene sus líneas."
                raise refusal(Fault.CURVE, message, "Pida el archivo de nuevo.", item.path, 1)
        except ResolgenError as error:
            for series in (series for reader in readers for series in reader.series):
                series.reject(error.findings[0])
            raise
        finally:
            for reader in readers:
                self.files.findings += reader.faults
                for series in reader.series:
                    self.files.supplies[series.cups[:CUPS_LENGTH]].append(series)


def _digest(item: Input) -> str:
    digest = hashlib.sha256()
    with item.open() as stream:
        while chunk := stream.read(MEGABYTE):
            digest.update(chunk)
    return digest.hexdigest()
