"""Of what an exported workbook says, takes only the cells that were changed in it.

Three versions are compared: the one that was exported, the workbook's and the file's.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from resolgen.case.fields import holds_six
from resolgen.changes.editing import KEEP, REMOVE, Change, Items
from resolgen.changes.matching import identities, matched
from resolgen.changes.merging import block_of, listed
from resolgen.codes import Caution, Fault
from resolgen.findings import Finding, KeyPath
from resolgen.intake.workbook.layout import PERIOD_COLUMNS
from resolgen.intake.workbook.memory import Leaf, Tree
from resolgen.phrases import Phrase
from resolgen.spanish.text import quoted

_MOST_WARNINGS, _MOST_CELLS_SHOWN = 5, 9


class Mismatch(NamedTuple):
    key: KeyPath
    """With the positions that entries have in the workbook. It stops at the list if the entry is not there."""
    in_book: Tree
    in_file: Tree


class _Entry(NamedTuple):
    """One entry's position in each version of its list."""

    exported: int | None
    in_book: int | None
    in_file: int | None


@dataclass
class Reconciliation:
    conflicts: list[Mismatch] = field(default_factory=list)
    """Changed on both sides, differently."""
    outdated: list[Mismatch] = field(default_factory=list)
    """Changed only in the file. So is a cell that was changed, imported and put back, which is why they are told."""
    _positions: dict[KeyPath, dict[int, int]] = field(default_factory=dict)

    def block(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> dict[str, Change]:
        """The change to the file."""
        base, book, file = map(block_of, (exported, in_book, in_file))
        return {name: self._any((*key, name), base.get(name), book.get(name), file.get(name)) for name in book | file}

    def key_in_file(self, key: KeyPath) -> KeyPath | None:
        """Where a key of the workbook's version ends up; None if its entry does not."""
        steps: list[str | int] = []
        for depth, step in enumerate(key):
            positions = self._positions.get(key[:depth])
            if positions is not None and isinstance(step, int):
                if step not in positions:
                    return None
                step = positions[step]
            steps.append(step)
        return tuple(steps)

    def findings(self, locate: Callable[[KeyPath, Finding], Finding], file: str) -> Iterator[Finding]:
        """`file` is what the messages call it."""

        def finding(code: Fault | Caution, each: Mismatch, template: str, remedy: str, more: int = 0) -> Finding:
            book, kept = _shown(each.key, each.in_book), _shown(each.key, each.in_file)
            message = Phrase(template, book=book, kept=kept, file=file, more=more)
            # A row that the workbook lacks has no cell to be shown at.
            key = each.key if each.in_book or isinstance(each.in_file, Leaf) else ()
            return locate(key, Finding(code, message, remedy))

        for each in self.conflicts:
            template = "desde que se exportó, ha cambiado en el libro, a {book}, y en {file}, a {kept}."
            remedy = "Si vale lo del libro, exporte uno nuevo y repita el cambio; si no, copie aquí el otro valor."
            yield finding(Fault.CHANGED_MEANWHILE, each, template, remedy)
        for number, each in enumerate(() if self.conflicts else self.outdated[:_MOST_WARNINGS], 1):
            template = "el libro tiene {book}, como al exportarlo; después cambió en {file}, donde se deja {kept}."
            more = len(self.outdated) - number if number == _MOST_WARNINGS else 0
            template += " Lo mismo pasa con {more:#dato} más." if more else ""
            yield finding(Caution.STALE_WORKBOOK, each, template, "Para cambiarlo, exporte un libro nuevo.", more)

    def _any(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> Change:
        versions = (exported, in_book, in_file)
        if in_book == in_file:
            return KEEP
        if (in_book is None and exported == in_file) or any(isinstance(each, Leaf) for each in versions):
            return self._whole(key, *versions)
        if holds_six(str(key[-1])):
            return self._six(key, *versions) if in_book and in_file else self._whole(key, *versions)
        if any(isinstance(each, list) for each in versions):
            return self._list(key, *versions)
        changes = self.block(key, *versions)
        return KEEP if all(each is KEEP for each in changes.values()) else changes

    def _whole(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> Change:
        if exported == in_file:
            return _written(in_book)
        (self.outdated if exported == in_book else self.conflicts).append(Mismatch(key, in_book, in_file))
        return KEEP

    def _six(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> Change:
        changes = self.block(key, exported, in_book, in_file)
        if all(each is KEEP for each in changes.values()):
            return KEEP
        return _written({name: block_of(in_file if each is KEEP else in_book)[name] for name, each in changes.items()})

    def _list(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> Change:
        base, book, file = map(_entries, (exported, in_book, in_file))
        entries = _aligned(_list_name(key), base, book, file)
        is_resorted = key == ("antecedentes",) and self._is_resorted(key, entries, in_book, in_file)
        changes: list[tuple[int | None, Change]] = []
        positions = self._positions[key] = {}
        for entry in _in_order(entries, of_the_book=is_resorted):
            versions = [None if at is None else each[at] for at, each in zip(entry, (base, book, file), strict=True)]
            change = self._entry(key if entry.in_book is None else (*key, entry.in_book), *versions)
            if change is not REMOVE and (change is not KEEP or entry.in_file is not None):
                if entry.in_book is not None:
                    positions[entry.in_book] = len(changes)
                changes.append((entry.in_file, change))
        if changes == [(index, KEEP) for index in range(len(file))]:
            return KEEP
        # A single set of powers may be written as a block, and stays one.
        is_lone_block = isinstance(in_file, dict) and [origin for origin, _ in changes] == [0]
        return changes[0][1] if is_lone_block else listed(file, changes)

    def _entry(self, key: KeyPath, exported: Tree, in_book: Tree, in_file: Tree) -> Change:
        if in_book == in_file:
            return KEEP
        if in_book is None or in_file is None:
            return self._whole(key, exported, in_book, in_file)
        # An entry that one side has replaced takes no cell from the other side's changes to the old one.
        both_changed = exported not in (None, in_book, in_file)
        if both_changed and not all(_are_alike(_list_name(key), exported, each) for each in (in_book, in_file)):
            return self._whole(key, exported, in_book, in_file)
        return self._any(key, exported, in_book, in_file)

    def _is_resorted(self, key: KeyPath, entries: list[_Entry], in_book: Tree, in_file: Tree) -> bool:
        """Whether the workbook's order is to be taken. It says something only where entries are printed in it."""
        shared = [each for each in entries if each.in_book is not None and each.in_file is not None]
        by_book, by_file = _sorted(shared, "in_book"), _sorted(shared, "in_file")
        if by_book == by_file:
            return False
        book_moved, file_moved = (_sorted(each, "exported") != _exported(each) for each in (by_book, by_file))
        if book_moved and not file_moved:
            return True
        is_conflict = book_moved and _exported(by_book) != _exported(by_file)
        (self.conflicts if is_conflict else self.outdated).append(Mismatch(key, in_book, in_file))
        return False


def _entries(tree: Tree) -> list[Tree]:
    return tree if isinstance(tree, list) else [tree] if tree else []


def _exported(entries: list[_Entry]) -> list[_Entry]:
    return [each for each in entries if each.exported is not None]


def _sorted(entries: list[_Entry], version: str) -> list[_Entry]:
    """Those that this version has, in its order."""
    present = (each for each in entries if getattr(each, version) is not None)
    return sorted(present, key=lambda each: getattr(each, version))


def _in_order(entries: list[_Entry], *, of_the_book: bool) -> list[_Entry]:
    """In one version's order. An entry that only the other has goes after the one that it follows there."""
    leading, other = ("in_book", "in_file") if of_the_book else ("in_file", "in_book")
    ordered, position = _sorted(entries, leading), 0
    for entry in _sorted(entries, other):
        if entry not in ordered:
            ordered.insert(position, entry)
        position = ordered.index(entry) + 1
    return ordered


def _list_name(key: KeyPath) -> str:
    return next(step for step in reversed(key) if isinstance(step, str))


def _aligned(name: str, exported: list[Tree], in_book: list[Tree], in_file: list[Tree]) -> list[_Entry]:
    from_book, from_file = matched(name, exported, in_book), matched(name, exported, in_file)
    to_book, to_file = ({origin: at for at, origin in enumerate(each)} for each in (from_book, from_file))
    entries = [_Entry(index, to_book.get(index), to_file.get(index)) for index in range(len(exported))]
    new_in_book, new_in_file = (
        [at for at, origin in enumerate(each) if origin is None] for each in (from_book, from_file)
    )
    # A row that was added and imported is new on both sides, even if it has been corrected since.
    found = matched(name, [in_file[at] for at in new_in_file], [in_book[at] for at in new_in_book])
    twins = {
        at: new_in_file[twin]
        for at, twin in zip(new_in_book, found, strict=True)
        if twin is not None and _are_alike(name, in_book[at], in_file[new_in_file[twin]])
    }
    entries += [_Entry(None, index, twins.get(index)) for index in new_in_book]
    return entries + [_Entry(None, None, index) for index in new_in_file if index not in twins.values()]


def _are_alike(name: str, one: Tree, other: Tree) -> bool:
    """Whether they have the same identity, or at least half of their cells are the same."""
    ones, others = _cells(one), _cells(other)
    shared, either = len(ones.items() & others.items()), len(ones.keys() | others.keys())
    return len(set(identities(name, [one, other]))) == 1 or 2 * shared >= either


def _cells(tree: Tree, key: KeyPath = ()) -> dict[KeyPath, Leaf]:
    if isinstance(tree, Leaf):
        return {key: tree}
    children = enumerate(tree) if isinstance(tree, list) else block_of(tree).items()
    return {path: leaf for name, child in children for path, leaf in _cells(child, (*key, name)).items()}


def _written(tree: Tree) -> Change:
    match tree:
        case Leaf():
            return tree.text
        case list():
            return Items([(None, _written(each)) for each in tree])
        case dict() if tuple(tree) == PERIOD_COLUMNS:
            return "; ".join(leaf.text for leaf in _cells(tree).values())
        case dict():
            return {name: _written(each) for name, each in tree.items()}
    return REMOVE


def _shown(key: KeyPath, tree: Tree) -> str:
    if tree is None or isinstance(tree, Leaf):
        return quoted(tree.text) if tree else "(nada)"
    cells = _cells(tree)
    shown = [f"{path[-1]} {quoted(leaf.text)}" for path, leaf in islice(cells.items(), _MOST_CELLS_SHOWN)]
    return f"{_list_name(key)} ({', '.join(shown)}{'...' if len(cells) > len(shown) else ''})"
