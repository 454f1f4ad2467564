"""Builds the ZIP that runs on Windows with nothing installed, and tries it and the tests under Wine."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
BUILD = ROOT / "build" / "windows"
ARCHIVE = ROOT / "dist" / "resolgen-windows.zip"


class BuildError(Exception):
    """What the person who builds must mend."""
