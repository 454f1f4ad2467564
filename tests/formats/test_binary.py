import io
import random
from pathlib import Path

import pytest
from PIL import Image

from resolgen.findings import ResolgenError
from resolgen.formats.text import decode


@pytest.mark.parametrize("kind", ["png", "jpeg", "gif"])
def test_a_picture_is_not_called_a_text_with_spoilt_letters(kind):
    picture = io.BytesIO()
    Image.frombytes("L", (64, 64), random.Random(1).randbytes(64 * 64)).save(picture, kind)
    with pytest.raises(ResolgenError, match="No es un archivo de texto"):
        decode(picture.getvalue(), Path("logo"))
