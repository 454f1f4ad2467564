"""The baseline: `python -m benchmarks.plain_weasyprint HTML_FOLDER PDF_FOLDER`."""

import sys
from pathlib import Path

import weasyprint

if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    target.mkdir()
    for page in sorted(source.glob("*.html")):
        weasyprint.HTML(page).write_pdf(target / f"{page.stem}.pdf", pdf_variant="pdf/a-2a")
