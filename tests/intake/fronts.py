"""One import into `casos`, from the command line or from the page's drop zone."""

import io
from pathlib import Path

from resolgen.web.app import create_app

CASES = Path("casos")
OWN = {"X-Resolgen": "1", "Origin": "http://localhost"}


def page():
    CASES.mkdir(exist_ok=True)
    return create_app(CASES.resolve()).test_client()


def shown(client, *paths):
    files = [each for path in map(Path, paths) for each in (sorted(path.iterdir()) if path.is_dir() else [path])]
    uploads = [(io.BytesIO(each.read_bytes()), each.name) for each in files]
    return client.post("/importar", data={"archivo": uploads}, headers=OWN).json


def applied(client, proposal):
    return client.post("/importar/aplicar", data={"propuesta": proposal["propuesta"]}, headers=OWN).json
