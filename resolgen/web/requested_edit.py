"""What an editor's request means: the file as it would be once saved.

The request carries the whole form and the revision that it was filled from. What has changed on disk since is kept.
"""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from flask import abort, request

from resolgen.case.fields import Field
from resolgen.case.loader import read_keys
from resolgen.case.source import MAX_MEGABYTES
from resolgen.changes import editing
from resolgen.changes.joining import Merged, merge
from resolgen.codes import Fault
from resolgen.files import require_size
from resolgen.findings import Finding, KeyPath, ResolgenError, refusal
from resolgen.folder import COMMON_NAMES
from resolgen.web import form, wording
from resolgen.web.served_folder import Snapshot, served

_HIDES_PART_OF_FILE = (Fault.SYNTAX, Fault.REPEATED_KEY, Fault.DECIMAL_COMMA)


class ClashError(ResolgenError):
    """The page and someone else changed the same value."""


@dataclass(frozen=True)
class Edit:
    path: Path
    opened: Snapshot
    current: Snapshot
    typed: bytes
    """What was opened, with the page's changes."""
    content: bytes
    """What is on disk now, with the page's changes."""
    clashes: list[KeyPath]

    @property
    def is_saved(self) -> bool:
        return self.content == self.current.own

    @property
    def outdates_page(self) -> bool:
        """Whether opening the result would show something else than the page does."""
        if "texto" in request.form:
            return self.content != self.typed
        try:
            shown, inherited = self._form_of(replace(self.current, own=self.content))
            as_typed, _ = self._form_of(replace(self.opened, own=self.typed))
            _, inherited_before = self._form_of(self.opened)
        except (ResolgenError, form.ShapeError):
            return True
        sent = json.loads(request.form["valores"])
        # An emptied key falls back on the common file, and an edited one stops doing so.
        falls_back = any(form.without_origins(shown[key]) != form.without_origins(sent[key]) for key in inherited)
        return shown != as_typed or inherited != inherited_before or falls_back

    def require_saved(self) -> None:
        if not self.is_saved:
            raise refusal(Fault.NOT_FINAL, "El texto final sale solo de lo guardado.", "Pulse antes «Guardar».")

    def require_no_clash(self) -> None:
        if self.clashes:
            places = ", ".join(wording.place(key) or "el archivo" for key in self.clashes)
            message = f"Mientras usted editaba, ha cambiado en el disco lo mismo que aquí: {places}."
            remedy = "Si guarda sus cambios de todos modos, la otra versión queda en el historial."
            raise ClashError(Finding(Fault.CHANGED_MEANWHILE, message, remedy))

    def _form_of(self, snapshot: Snapshot) -> tuple[dict[str, Any], set[str]]:
        """The form's values, and which of them are the common file's."""
        own, inherited = values_of(self.path, snapshot)
        shown = form.shown(fields_of(self.path), own | inherited)
        return shown, inherited.keys() & shown.keys()


def fields_of(path: Path) -> Field:
    return form.common_fields() if path.name in COMMON_NAMES else form.case_fields()


def values_of(path: Path, snapshot: Snapshot) -> tuple[dict[str, Any], dict[str, Any]]:
    """The file's own top-level values, and those that it takes from the common file."""
    source = read_keys(snapshot.own, path)
    if any(finding.code in _HIDES_PART_OF_FILE for finding in source.findings):
        raise form.ShapeError
    defaults = read_keys(snapshot.common, path.with_name(COMMON_NAMES[0])).data if snapshot.common else {}
    return source.data, {key: value for key, value in defaults.items() if value and source.data.get(key) is None}


def requested(name: str) -> Edit:
    path = served().case_path(name)
    current = served().snapshot(path)
    opened = served().recall(request.form["revision"], current)
    if "texto" in request.form:
        typed = editing.like(opened.own, request.form["texto"])
    else:
        try:
            changes = form.case_changes(fields_of(path), *values_of(path, opened), json.loads(request.form["valores"]))
        except ValueError:
            abort(400)
        typed = editing.edit(opened.own, changes, path)
    require_size(typed, MAX_MEGABYTES, path)
    merged = _merged(opened.own, typed, current.own, path)
    return Edit(path, opened, current, typed, merged.content, merged.clashes)


def _merged(opened: bytes, typed: bytes, current: bytes, path: Path) -> Merged:
    try:
        if "texto" in request.form:
            # Whoever edits the text may be writing comments, so theirs is the one that stays.
            return merge(opened, current, typed, path, edited_wins=False)
        return merge(opened, typed, current, path)
    except ResolgenError:
        return Merged(typed, [()])
