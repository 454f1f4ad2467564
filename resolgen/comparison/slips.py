"""The slips of fixed wording that published resolutions are known to have, in `slips.yaml`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from resolgen.comparison.errata import Erratum, occurrences, read_errata
from resolgen.comparison.results import Passage


@cache
def known_slips() -> tuple[Erratum, ...]:
    return read_errata(Path(__file__).with_suffix(".yaml"))


def with_slips_named(section: str, passages: list[Passage], *, set_aside: bool) -> Iterator[Passage]:
    """A difference that is just a known slip gets its reason; with `set_aside`, it counts as an erratum."""
    ours = [token for passage in passages for token in passage.our_tokens]
    theirs = [token for passage in passages for token in passage.their_tokens]
    places = [
        (right, wrong, slip.reason)
        for slip in known_slips()
        if slip.section == section
        for wrong in occurrences(slip.published, theirs)
        for right in occurrences(slip.corrected, ours)
    ]
    here = there = range(0)
    for passage in passages:
        here = range(here.stop, here.stop + len(passage.our_tokens))
        there = range(there.stop, there.stop + len(passage.their_tokens))
        reasons = (
            reason
            for right, wrong, reason in (places if passage.kind == "distinta" else ())
            if min(_around(here, right)) >= 0 and _around(here, right) == _around(there, wrong)
        )
        # Words that are the same on both sides differ in something else, which no slip explains.
        respelt = [token.key for token in passage.our_tokens] != [token.key for token in passage.their_tokens]
        reason = next(reasons, "") if respelt else ""
        yield replace(passage, kind="errata" if set_aside else "distinta", reason=reason) if reason else passage


def _around(gap: range, phrase: range) -> tuple[int, int]:
    """How many of the phrase's words come before the gap, and how many after."""
    return gap.start - phrase.start, phrase.stop - gap.stop
