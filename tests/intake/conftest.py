from types import SimpleNamespace

import pytest

from tests.intake.fronts import CASES, applied, page, shown


@pytest.fixture(params=["command", "page"])
def bring(request, resolgen):
    """Gives whether anything failed, all that the user is told, and its summary."""

    def by_command(*paths):
        result = resolgen("import", *paths, "-o", CASES, "--update")
        return SimpleNamespace(
            failed=bool(result.status), told=result.out + result.err, summary=result.out.splitlines()[-1]
        )

    def by_page(*paths):
        proposal = shown(client := page(), *paths)
        done = applied(client, proposal) if proposal["propuesta"] else proposal
        findings = [*proposal["hallazgos"], *(each for entry in proposal["entradas"] for each in entry["hallazgos"])]
        told = [line for entry in proposal["entradas"] for line in (entry["nombre"], *entry["importes"])]
        told += [each["mensaje"] for each in findings]
        failed = any(each["nivel"] == "error" for each in findings) or bool(done.get("fallos"))
        return SimpleNamespace(failed=failed, told="\n".join(told).replace("→", "->"), summary=done["resumen"])

    return by_command if request.param == "command" else by_page
