"""What a run over folders depends on, for `rerun` to watch."""

from collections.abc import Iterable
from pathlib import Path

from resolgen.batch import ledger
from resolgen.batch.rerun import Watch
from resolgen.batch.run import Batch
from resolgen.codes import Caution
from resolgen.document.templates import BUILT_IN
from resolgen.folder import own_templates
from resolgen.folder.outputs import SUMMARY_NAME

_ABOUT_FILES = (Caution.EDITED_DRAFT, Caution.EDITED_OUTPUT, Caution.STALE_OUTPUT, Caution.SKIPPED_FOLDER)


def inputs(folders: Iterable[Path], cases: Iterable[Path], named_templates: Path | None) -> list[Watch]:
    directories = {above for parent in {case.parent for case in cases} for above in own_templates.searched(parent)}
    templates = [named_templates] if named_templates else sorted(each / own_templates.FOLDER for each in directories)
    trees: list[Watch] = [("tree", str(each)) for each in (ledger.PACKAGE, BUILT_IN, *templates)]
    return [*trees, *(("cases", str(folder)) for folder in folders)]


def outputs(batch: Batch, out: Path) -> list[Watch]:
    files = sorted(out / name for name in (*_names(batch), Path(ledger.NAME)))
    folders: list[Watch] = [("names", str(each)) for each in sorted({file.parent for file in files})]
    return [*folders, *(("file", str(each)) for each in files)]


def leaves_nothing_to_do(batch: Batch, out: Path) -> bool:
    """Every file is there as it was written, and the folder has no other that a rerun would have to look after."""
    findings = [each for outcome in batch.outcomes for each in outcome.examination.findings]
    if batch.failed or batch.findings or any(each.code in _ABOUT_FILES for each in findings):
        return False
    written, names = ledger.Ledger(out), _names(batch)
    return written.entries.keys() == {name.as_posix() for name in names} and all(map(written.is_as_written, names))


def _names(batch: Batch) -> list[Path]:
    return [Path(SUMMARY_NAME), *(output.name for outcome in batch.outcomes for output in outcome.wanted)]
