"""Builds workbooks for the tests, and spoils them as other programs do."""

import io
import re
import subprocess
import zipfile
from datetime import date, datetime
from pathlib import Path

import openpyxl

from tests.support import require_program

NUMBER = "LIQ/DE/901/18"
CASE = Path("casos/LIQ-DE-901-18.yaml")


def general():
    """The general example, as someone would type it in Excel."""
    energies = {
        "2017T1": ([0, 0, 1710.5, 2905.2, 2610.8, 9420.4], [0, 0, 1821.7, 3088.2, 2775.3, 9929.1]),
        "2017T2": ([0, 0, 0, 0, 4802.6, 12110.9], [0, 0, 0, 0, 5105.2, 12764.9]),
        "2017T3": ([861.3, 1470.1, 1822.4, 3061.7, 0, 9655.3], [919.9, 1567.1, 1940.9, 3254.6, 0, 10176.7]),
        "2017T4": ([2455.8, 4190.6, 0, 0, 0, 10015.2], [2622.8, 4467.2, 0, 0, 0, 10556]),
    }
    return {
        "Expedientes": [
            ["Expediente", "Nombre", "Instalación", "Temporada", "Sistema", "Provisional", "Definitiva"],
            [NUMBER, "DESALADORA DE EJEMPLO, S.A.", "planta de Telde", 2017, "Canarias", 1100000, None],
            ["LIQ/DE/2/18", "OTRA DE EJEMPLO, S.A.", "nave", 2017, None, 5, 5],
        ],
        "Precios": [["trimestre", "precio"], ["2017T1", 50.1], ["2017T2", 48.86], ["2017T3", 47.25], ["2017T4", 52.4]],
        "Potencias": [
            ["expediente", "meses", "tipo 1", "tipo 2", "tipo 3", "tipo 4", "tipo 5"],
            [NUMBER, 9, 400, 400, 600, 600, 800],
            [NUMBER, 3, 200, 200, 300, 300, 500],
        ],
        "Energías": [
            ["expediente", "concepto", "trimestre", "P1", "P2", "P3", "P4", "P5", "P6"],
            *(
                [NUMBER, concept, quarter, *six]
                for quarter, both in energies.items()
                for concept, six in zip(("consumo", "barras"), both, strict=True)
            ),
            [NUMBER, "horas de reducción", None, 2, 0, 0, 0, 0, 0],
        ],
        "Operador": [["expediente", "fe", "pm1_kw", "h", "di", "rsi"], [NUMBER, 3199077.73, None, 9790, 37.05, None]],
        "Antecedentes": [
            ["expediente", "tipo", "fecha", "temporada", "efectos", "pondera_pmax"],
            [NUMBER, "autorización", date(2015, 9, 25), 2015, None, None],
            [NUMBER, "modificación", date(2017, 9, 20), None, date(2017, 10, 1), "sí"],
        ],
        "Incumplimientos": [
            ["expediente", "inicio", "fin", "pd_kw", "pmax_kw", "pt_kw", "prevista_kw", "n"],
            [NUMBER, datetime(2017, 11, 30, 19), datetime(2017, 11, 30, 21), 1200, 300, 6850, 7000, 6],
        ],
    }


def book_of(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, *replacements, name="libro.xlsx"):
    """Each replacement is a pattern that the file's XML must have, and what takes its place."""
    content = io.BytesIO()
    (book_of(book) if isinstance(book, dict) else book).save(content)
    with zipfile.ZipFile(content) as source:
        parts = {part: source.read(part) for part in source.namelist()}
    for pattern, replacement in replacements:
        assert any(re.search(pattern, part) for part in parts.values()), pattern
        parts = {part: re.sub(pattern, replacement, xml) for part, xml in parts.items()}
    with zipfile.ZipFile(name, "w") as target:
        for part, xml in parts.items():
            target.writestr(part, xml)
    return name


def through_libreoffice(*names):
    """Saves them again, in «guardado», and gives the new name of the first."""
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    command = [require_program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "xlsx"]
    subprocess.run([*command, "--outdir", "guardado", *names], check=True, capture_output=True, timeout=300)
    return f"guardado/{names[0]}"


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.yaml")}
