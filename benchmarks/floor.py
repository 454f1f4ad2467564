"""An engine alone, on prepared input: `python -m benchmarks.floor prepare|typeset ENGINE FOLDER FILE…`."""

import pickle
import sys
from pathlib import Path

from resolgen import load, settle, writers
from resolgen.batch.worker import tune_process
from resolgen.document import Templates
from resolgen.document.kinds import KINDS
from resolgen.retouch.compose import compose


def _prepare(engine: str, folder: Path, cases: list[Path]) -> None:
    """Stores what resolgen would hand to the engine for each resolution and annex."""
    folder.mkdir()
    templates, writer = Templates.load(), writers.load("pdf", engine)
    for path in cases:
        case = load(path)
        documents = (compose(kind, case, settle(case), templates) for kind in KINDS if kind.exists_for(case))
        (folder / path.stem).write_bytes(pickle.dumps([writer.prepare(each, templates) for each in documents]))


def _typeset(engine: str, folder: Path, files: list[Path]) -> None:
    tune_process()
    folder.mkdir(exist_ok=True)
    templates, writer = Templates.load(), writers.load("pdf", engine)
    for file in files:
        for number, prepared in enumerate(pickle.loads(file.read_bytes())):
            (folder / f"{file.name}-{number}.pdf").write_bytes(writer.typeset(prepared, templates))


if __name__ == "__main__":
    step, engine, folder, *files = sys.argv[1:]
    {"prepare": _prepare, "typeset": _typeset}[step](engine, Path(folder), list(map(Path, files)))
