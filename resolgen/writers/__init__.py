"""A document becomes bytes. Writers hold no wording and no law, and are imported only when used."""

from resolgen.writers.formats import ENGINES, FORMATS, load, pick_engine, write

__all__ = ["ENGINES", "FORMATS", "load", "pick_engine", "write"]
