"""A folder's files as they would be after an import. Readers change this; nothing is written until it is applied."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from resolgen.case import Case, PartialCase, parse_case
from resolgen.case.loader import decimal_mark_in, read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.case.values import read_expediente
from resolgen.changes.editing import Change, edit
from resolgen.document import TemplateChoice
from resolgen.files import read_bytes
from resolgen.findings import Finding, KeyPath, ResolgenError
from resolgen.folder import COMMON_NAMES, common_file
from resolgen.folder.discovery import SUFFIXES, is_case_name
from resolgen.spanish.text import MisreadError


@dataclass(eq=False)
class PendingFile:
    """One file."""

    path: Path
    before: bytes | None
    """None if it does not exist yet."""
    content: bytes
    findings: list[Finding] = field(default_factory=list)
    """An error here fails the import, but stops the file only if it came through `refuse`."""
    refused: bool = False
    mentioned: bool = False
    """Whether some input speaks of it."""
    notes: list[str] = field(default_factory=list)
    """For the listing, before its changes."""
    may_lack: list[KeyPath] = field(default_factory=list)
    """The case is written, unfinished, even if these keys are missing."""
    attachments: dict[str, bytes] = field(default_factory=dict)
    """Files to keep beside its history, by name."""
    sources: dict[KeyPath, Callable[[Finding], Finding]] = field(default_factory=dict)
    """For a key and those under it, what moves a finding from the case to the place in the input that gave it."""

    @property
    def keys(self) -> dict[str, Any]:
        """The file's own values, as texts. Raises ResolgenError if it is not even YAML."""
        keys: dict[str, Any] = read_keys(self.content, self.path).data
        return keys

    @property
    def decimal_mark(self) -> str | None:
        """The one with which to `spell` figures for this file."""
        return decimal_mark_in(self.keys) if self.content else ","

    def change(self, change: dict[str, Change]) -> None:
        self.mentioned = True
        try:
            self.content = edit(self.content, change, self.path)
        except ResolgenError as error:
            self.refuse(*error.findings)

    def refuse(self, *findings: Finding) -> None:
        """Nothing will be written to this file, whatever other inputs say of it."""
        self.mentioned = self.refused = True
        self.findings += findings

    def located(self, finding: Finding) -> Finding:
        above = (finding.key[:length] for length in range(len(finding.key), -1, -1))
        move = next((self.sources[key] for key in above if key in self.sources), None)
        return move(finding) if move and finding.file == self.path else finding


@dataclass
class Plan:
    """Only the cases directly in `folder` take part: a subfolder has common values of its own."""

    folder: Path
    earlier: Sequence[Case] = ()
    """The cases of past seasons, oldest first, from which providers and antecedentes are taken."""
    target: Path | None = None
    """The case for an input that does not say whose it is."""
    templates: Path | None = None
    progress: Callable[[int, int], None] = lambda done, total: None
    findings: list[Finding] = field(default_factory=list)
    """Those that concern no one case."""
    extended_common: bytes | None = None
    """The common file with only the changes that add to it, which need no `--update`."""
    update: bool = False
    """Whether cases that exist may change."""
    _drafts: dict[Path, PendingFile] = field(default_factory=dict)

    @cached_property
    def common(self) -> PendingFile:
        return _opened(common_file(self.folder) or self.folder / COMMON_NAMES[0])

    @cached_property
    def template_choice(self) -> TemplateChoice:
        return TemplateChoice(self.templates)

    @cached_property
    def common_keys(self) -> dict[str, Any]:
        """As they were before the import; none if the file is not even YAML, which each case then reports."""
        with suppress(ResolgenError):
            keys: dict[str, Any] = read_keys(self.common.before or b"", self.common.path).data
            return keys
        return {}

    @property
    def touched(self) -> list[PendingFile]:
        return [draft for draft in self._drafts.values() if draft.mentioned or draft.findings]

    def draft(self, path: Path) -> PendingFile:
        if path not in self._drafts:
            self._drafts[path] = _opened(path)
        return self._drafts[path]

    def draft_named(self, label: str) -> PendingFile:
        """The file that is named after an expediente, or after any other label."""
        return self.draft(self.folder / (re.sub(r"[^A-Za-z0-9]+", "-", label).strip("-") + SUFFIXES[0]))

    def stand_in(self) -> PendingFile:
        """For a case that cannot be told, so that it is counted among the refused."""
        path = self.folder / f"?{len(self._drafts)}"
        return self._drafts.setdefault(path, PendingFile(path, None, b"", refused=True, mentioned=True))

    def number_of(self, draft: PendingFile) -> str | None:
        """The expediente that the file had before the import."""
        with suppress(ResolgenError, MisreadError):
            return read_expediente(str(read_keys(draft.before or b"", draft.path).data.get("expediente")))
        return None

    def drafts_of(self, expediente: str) -> list[PendingFile]:
        """The files that had that number before the import, whatever they are called."""
        return self._by_expediente.get(expediente, [])

    def cases(self) -> list[PendingFile]:
        """Those on disk, and those that this import has begun."""
        return list(dict.fromkeys([*self._on_disk, *self.touched]))

    def reading(self, draft: PendingFile) -> PartialCase:
        """The case as it would be. Raises ResolgenError if it is not even YAML."""
        return parse_case(draft.path, draft.content, self.common.path, self.common.content)

    def reading_before(self, draft: PendingFile) -> PartialCase:
        return parse_case(draft.path, draft.before or b"", self.common.path, self.common.before or b"")

    def is_outdated(self) -> bool:
        """Whether the folder's files are no longer those that it was made from."""
        try:
            return (
                self._case_files() != self._listed
                or common_file(self.folder) not in (None, self.common.path)
                or any(_opened(each.path).before != each.before for each in (self.common, *self._drafts.values()))
            )
        except ResolgenError:
            return True

    def _case_files(self) -> list[Path]:
        return [path for path in sorted(self.folder.glob("*")) if is_case_name(path.name) and path.is_file()]

    @cached_property
    def _listed(self) -> list[Path]:
        return self._case_files()

    @cached_property
    def _on_disk(self) -> list[PendingFile]:
        drafts = []
        for path in self._listed:
            with suppress(ResolgenError):
                drafts.append(self.draft(path))
        return drafts

    @cached_property
    def _by_expediente(self) -> dict[str | None, list[PendingFile]]:
        found = defaultdict(list)
        for draft in self._on_disk:
            found[self.number_of(draft)].append(draft)
        return found


def _opened(path: Path) -> PendingFile:
    content = read_bytes(path, MAX_MEGABYTES) if path.exists() else None
    return PendingFile(path, content, content or b"")
