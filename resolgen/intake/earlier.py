"""What a new season's case takes from the last one of its installation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from resolgen.case import Case
from resolgen.findings import ResolgenError
from resolgen.folder import read_case
from resolgen.folder.starter import has_history
from resolgen.law import Season
from resolgen.review.neighbours import installation_key

_key = lru_cache(maxsize=8192)(installation_key)


def earlier_cases(paths: Iterable[Path]) -> list[Case]:
    """Those whose provider, antecedentes and season can be read, oldest first."""
    cases = []
    for path in paths:
        with suppress(ResolgenError):
            reading = read_case(path)
            cases += [reading.case] if has_history(reading) and reading.intact("temporada") else []
    return sorted(cases, key=lambda case: case.temporada.span)


def latest_matching(earlier: Sequence[Case], name: str, installation: str, season: Season | None) -> list[Case]:
    """The last case before `season` of each installation that fits. The name or the plant may be left empty."""
    wanted = _key(name, installation)
    latest = {
        key: case
        for case in earlier
        if not season or case.temporada.span < season.span
        for key in [_key(case.proveedor.nombre, case.proveedor.instalacion)]
        if any(wanted) and all(part in ("", found) for part, found in zip(wanted, key, strict=True))
    }
    return list(latest.values())
