"""The files as they would be after an import. Readers change this; nothing is written until it is applied."""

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
from resolgen.changes.merging import block_of
from resolgen.document import TemplateChoice
from resolgen.files import read_bytes
from resolgen.findings import Finding, KeyPath, ResolgenError
from resolgen.folder import COMMON_NAMES, common_file
from resolgen.folder.curve_gaps import Gaps
from resolgen.folder.discovery import SUFFIXES, cases_directly_in
from resolgen.folder.seasons import home_of, season_called, season_folders, season_named_by
from resolgen.folder.starter import slug
from resolgen.formats.curves.series import CUPS_LENGTH
from resolgen.law import Season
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
    attachments: dict[str, bytes | None] = field(default_factory=dict)
    """Files to keep beside its history, by name."""
    gaps: Gaps = field(default_factory=dict)
    """For each settlement whose curve has come, what that lacks."""
    new_path: Path | None = None
    """Where it goes once written, if it was named for a number that it no longer has."""
    extended: bytes | None = None
    """A common file with only the changes that add to it, which need no `--update`."""
    sources: dict[KeyPath, Callable[[Finding], Finding]] = field(default_factory=dict)
    """For a key and those under it, what moves a finding from the case to the place in the input that gave it."""

    @property
    def keys(self) -> dict[str, Any]:
        """The file's own values, as texts. Raises ResolgenError if it is not even YAML."""
        keys: dict[str, Any] = read_keys(self.content, self.path).data
        return keys

    @cached_property
    def keys_before(self) -> dict[str, Any]:
        """As they were before the import; none if the file is not even YAML, which its review then reports."""
        with suppress(ResolgenError):
            keys: dict[str, Any] = read_keys(self.before or b"", self.path).data
            return keys
        return {}

    @property
    def is_changed(self) -> bool:
        return self.content != (self.before or b"")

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
    folder: Path
    """Where new cases go. Its cases take part, and so do those of its subfolders that are named for a season."""
    earlier: Sequence[Case] = ()
    """The cases of past seasons, oldest first, from which providers and antecedentes are taken."""
    target: Path | None = None
    """The case for an input that does not say whose it is."""
    templates: Path | None = None
    progress: Callable[[int, int], None] = lambda done, total: None
    root: Path | None = None
    """With this, the cases that `list_cases` gives take part, and a new one goes to its season's folder under it."""
    list_cases: Callable[[], list[Path]] | None = None
    findings: list[Finding] = field(default_factory=list)
    """Those that concern no one case."""
    update: bool = False
    """Whether cases that exist may change."""
    commons: dict[Path, PendingFile] = field(default_factory=dict)
    """The common file of each folder that has been looked at."""
    _drafts: dict[Path, PendingFile] = field(default_factory=dict)
    _homes: dict[Season, Path] = field(default_factory=dict)

    def common_in(self, folder: Path) -> PendingFile:
        if folder not in self.commons:
            self.commons[folder] = _opened(common_file(folder) or folder / COMMON_NAMES[0])
        return self.commons[folder]

    def common_of(self, draft: PendingFile) -> PendingFile:
        return self.common_in(draft.path.parent)

    def inherited_by(self, draft: PendingFile) -> dict[str, Any]:
        """Its folder's common values, as they were before the import."""
        return self.common_of(draft).keys_before

    @cached_property
    def template_choice(self) -> TemplateChoice:
        return TemplateChoice(self.templates)

    @property
    def touched(self) -> list[PendingFile]:
        return [draft for draft in self._drafts.values() if draft.mentioned or draft.findings]

    def draft(self, path: Path) -> PendingFile:
        if path not in self._drafts:
            self._drafts[path] = _opened(path)
        return self._drafts[path]

    def home(self, season: Season | None) -> Path:
        """The folder for a new case of that season."""
        if not (self.root and season):
            return self.folder
        if season not in self._homes:
            cases = ((each.path, self.season_of(each)) for each in self._on_disk)
            self._homes[season] = home_of(season, self.root, self.folder, cases)
        return self._homes[season]

    def draft_called(self, name: str, season: Season | None) -> PendingFile:
        """The file of that name among those of its season, or a new one."""
        usual = self.home(season) / name
        namesakes = [each for each in self._by_name.get(name, ()) if season and self.season_of(each) == season]
        return self.draft(usual) if usual.exists() or not namesakes else namesakes[0]

    def draft_named(self, label: str, season: Season | None) -> PendingFile:
        """The file that is named after an expediente, or after any other label."""
        return self.draft_called(slug(label) + SUFFIXES[0], season)

    def stand_in(self) -> PendingFile:
        """For a case that cannot be told, so that it is counted among the refused."""
        path = self.folder / f"?{len(self._drafts)}"
        return self._drafts.setdefault(path, PendingFile(path, None, b"", refused=True, mentioned=True))

    def name_of(self, draft: PendingFile) -> str:
        """With its subfolder, if it is in one."""
        return draft.path.name if draft.path.parent == (self.root or self.folder) else "/".join(draft.path.parts[-2:])

    def number_of(self, draft: PendingFile) -> str | None:
        """The expediente that the file had before the import."""
        with suppress(MisreadError):
            return read_expediente(str(draft.keys_before.get("expediente")))
        return None

    def season_of(self, draft: PendingFile) -> Season | None:
        """As it was before the import."""
        stated = draft.keys_before.get("temporada") or self.inherited_by(draft).get("temporada")
        return season_called(str(stated)) or season_named_by(draft.path.parent)

    def cups_of(self, draft: PendingFile) -> str:
        with suppress(ResolgenError):
            cups = block_of(draft.keys.get("proveedor") or self.inherited_by(draft).get("proveedor")).get("cups") or ""
            return "".join(filter(str.isalnum, str(cups))).upper()[:CUPS_LENGTH]
        return ""

    def drafts_of(self, expediente: str) -> list[PendingFile]:
        """The files that had that number before the import, whatever they are called."""
        return self._by_expediente.get(expediente, [])

    def cases(self) -> list[PendingFile]:
        """Those on disk, and those that this import has begun."""
        return list(dict.fromkeys([*self._on_disk, *self.touched]))

    def reading(self, draft: PendingFile) -> PartialCase:
        """The case as it would be. Raises ResolgenError if it is not even YAML."""
        common = self.common_of(draft)
        return parse_case(draft.path, draft.content, common.path, common.content)

    def reading_before(self, draft: PendingFile) -> PartialCase:
        common = self.common_of(draft)
        return parse_case(draft.path, draft.before or b"", common.path, common.before or b"")

    def is_outdated(self, *, only_common: bool = False) -> bool:
        """Whether the files are no longer those that it was made from."""
        files = [*self.commons.values(), *(() if only_common else self._drafts.values())]
        try:
            return (
                (not only_common and self._case_files() != self._listed)
                or any(common_file(folder) not in (None, each.path) for folder, each in self.commons.items())
                or any(_opened(each.path).before != each.before for each in files)
            )
        except ResolgenError:
            return True

    def _case_files(self) -> list[Path]:
        if self.list_cases:
            return self.list_cases()
        places = (self.folder, *season_folders(self.folder).values())
        return [path for place in places for path in cases_directly_in(place)]

    @cached_property
    def _listed(self) -> list[Path]:
        return self._case_files()

    @cached_property
    def _on_disk(self) -> list[PendingFile]:
        drafts = []
        for path in self._listed:
            with suppress(ResolgenError):
                self.common_in(path.parent)
                drafts.append(self.draft(path))
        return drafts

    @cached_property
    def _by_expediente(self) -> dict[str | None, list[PendingFile]]:
        return self._grouped(self.number_of)

    @cached_property
    def _by_name(self) -> dict[str | None, list[PendingFile]]:
        return self._grouped(lambda draft: draft.path.name)

    def _grouped(self, label_of: Callable[[PendingFile], str | None]) -> dict[str | None, list[PendingFile]]:
        found = defaultdict(list)
        for draft in self._on_disk:
            found[label_of(draft)].append(draft)
        return found


def _opened(path: Path) -> PendingFile:
    content = read_bytes(path, MAX_MEGABYTES) if path.exists() else None
    return PendingFile(path, content, content or b"")
