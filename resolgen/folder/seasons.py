"""Seasons as folders: what each is called, and which season a case belongs to."""

import os
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from resolgen.case import PartialCase
from resolgen.folder.common import common_file
from resolgen.law import Season, read_season
from resolgen.spanish.text import MisreadError


def folder_name(season: Season) -> str:
    return season.name.replace("/", "-")


@lru_cache(maxsize=256)
def season_called(name: str) -> Season | None:
    with suppress(MisreadError):
        return read_season(name)
    return None


def season_named_by(folder: Path) -> Season | None:
    return season_called(_absolute(folder).name)


def season_of(path: Path, reading: PartialCase | None) -> Season | None:
    """A case that does not tell its season belongs to its folder's."""
    return reading.case.temporada if reading and reading.intact("temporada") else season_named_by(path.parent)


def season_folders(parent: Path) -> dict[Season, Path]:
    """Its subfolders that are named for a season, however that is spelt."""
    with suppress(OSError):
        named = ((season_called(path.name), path) for path in sorted(parent.iterdir()))
        return {season: path for season, path in named if season and path.is_dir() and not path.is_symlink()}
    return {}


def folder_for(season: Season, parent: Path) -> Path:
    """It need not exist yet."""
    return season_folders(parent).get(season, parent / folder_name(season))


def home_of(season: Season, root: Path, shown: Path, cases: Iterable[tuple[Path, Season | None]]) -> Path:
    """Where a new case goes, for someone who never names a folder. `cases` are all those under `root`."""
    seasons: dict[Path, set[Season | None]] = defaultdict(set)
    for path, each in cases:
        seasons[path.parent].add(each)
    own = folder_for(season, shown.parent if shown != root and season_named_by(shown) else root)
    holding = [place for place in seasons if season in seasons[place] and season_named_by(place) in (None, season)]
    if shown in holding or season_named_by(shown) == season:
        return shown
    if own.is_dir():
        return own
    # Common values that were written before any case are meant for the first season.
    is_awaited = not seasons and not season_named_by(root) and common_file(root)
    return holding[0] if holding else root if is_awaited else own


def places_before(folder: Path, season: Season) -> list[Path]:
    """Where the cases of the season before may be, other than in `folder` itself.

    A first season may lie loose in the folder that later got a subfolder for each of the others.
    """
    parent = folder.parent if folder.name not in ("", "..") else _absolute(folder).parent
    sibling = season.previous and season_folders(parent).get(season.previous)
    return [sibling] if sibling else [parent] if season_named_by(folder) else []


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100
