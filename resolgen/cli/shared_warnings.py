"""A warning that many cases share is said once, with their names, so that the rare one stands out."""

import textwrap
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from resolgen.findings import Finding

_MANY = 3
_NAMES = textwrap.TextWrapper(110, "  ", "  ", break_on_hyphens=False, break_long_words=False)


def gathered(findings: Iterable[Finding]) -> Iterator[tuple[Finding, str]]:
    """Each text to print, with a finding that stands for it. The shared ones come last."""
    unique = list(dict.fromkeys(findings))
    groups: dict[Hashable, list[Finding]] = defaultdict(list)
    for finding in (each for each in unique if each.level == "aviso" and each.file):
        groups[finding.code, finding.accepted, finding.remedy, finding.lapsed].append(finding)
    shared = [group for group in groups.values() if len({each.file for each in group}) >= _MANY]
    in_a_group = {each for group in shared for each in group}
    yield from ((each, str(each)) for each in unique if each not in in_a_group)
    yield from ((group[0], "\n".join(_lines(group))) for group in shared)


def _lines(group: list[Finding]) -> Iterator[str]:
    """The warning goes first; then the cases, each with its own message if they differ."""
    by_message = defaultdict(list)
    for each, name in zip(group, _names(group), strict=True):
        by_message[each.message].append(name)
    is_uniform = len(by_message) == 1
    lead = replace(
        group[0], message=group[0].message if is_uniform else group[0].code.cause, file=None, line=None, key=()
    )
    yield f"{len({each.file for each in group})} casos: {lead}"
    for message, places in by_message.items():
        names = _NAMES.fill(", ".join(dict.fromkeys(places)))
        yield names if is_uniform else f"{names}: {message}"


def _names(group: list[Finding]) -> list[str]:
    """Of the files, without the folders that they all start with."""
    paths = [each.file.parts if each.file else () for each in group]
    shared = len(list(takewhile(lambda parts: len(set(parts)) == 1, zip(*(each[:-1] for each in paths), strict=False))))
    return [str(Path(*parts[shared:])) for parts in paths]
