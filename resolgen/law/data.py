"""Reads the YAML files beside this one, every scalar as text so that no number passes through a float."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

FOLDER = Path(__file__).parent
TextLoader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader


@cache
def read(name: str) -> Any:
    return yaml.load((FOLDER / f"{name}.yaml").read_bytes(), TextLoader)
