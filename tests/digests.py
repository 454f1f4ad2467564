"""A digest of the words and figures of each section of a published text.

python -m tests.digests PUBLISHED.txt > tests/golden/published/NAME.digests.json
"""

import hashlib
import json
import re
import sys
from dataclasses import replace
from pathlib import Path

from resolgen.comparison import read_published
from resolgen.comparison.errata import occurrences
from resolgen.comparison.tokens import tokens_of


def digests(sections):
    words = {name: " ".join(token.exact for token in tokens) for name, tokens in sections.items()}
    # An extraction may part a symbol from its subscript.
    words = {name: re.sub(r"\b([a-z]) ([ij])\b", r"\1\2", text) for name, text in words.items()}
    return {name: hashlib.sha256(text.encode()).hexdigest() for name, text in words.items()}


def with_errata_undone(sections, errata):
    sections = {name: list(tokens) for name, tokens in sections.items()}
    for erratum in errata:
        tokens = sections[erratum.section]
        places = occurrences(erratum.corrected, tokens)
        assert len(places) == erratum.times, f"«{erratum.corrected}» cannot be undone without doubt"
        for place in reversed(places):
            paragraph = tokens[place.start].paragraph
            tokens[place.start : place.stop] = [replace(t, paragraph=paragraph) for t in tokens_of(erratum.published)]
    return sections


if __name__ == "__main__":
    print(json.dumps(digests(read_published(Path(sys.argv[1])).sections), indent=2))
