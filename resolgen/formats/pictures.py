"""Any picture that a viewer opens, as the one kind that every writer prints alike: an upright sRGB PNG."""

import gzip
import io
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass

from PIL import Image, ImageCms, ImageFile, ImageOps

LONGEST_SIDE = 1600
"""In pixels: 500 to the inch across the widest logo."""

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP", "ICO", "JPEG2000", "AVIF")
_LONGEST_SVG = 20_000_000
_SVG = re.compile(r"\s*<.*?(?<=[<:])svg[\s>]", re.DOTALL)
_DECLARATION = re.compile(r"\A\s*<\?xml.*?\?>", re.DOTALL)


class PictureError(ValueError):
    """The content is not a picture, or is damaged."""


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        """The largest size within a box that keeps the proportions."""
        scale = min(width / self.width, height / self.height)
        return self.width * scale, self.height * scale


def read(content: bytes) -> Picture:
    """The content tells the format, whatever the file is called. Of several frames, the first is taken."""
    # Importing WeasyPrint turns this on, and half a picture would pass for a whole one.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=_FORMATS) as source:
            image = _in_srgb(_in_eight_bits(_upright(source)), source.info.get("icc_profile"))
    except Exception as error:  # Each of Pillow's decoders has its own way to fail.
        raise PictureError from error
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    image.info.clear()
    png = io.BytesIO()
    image.save(png, "PNG")
    return Picture(png.getvalue(), *image.size)


def svg_source(content: bytes) -> str | None:
    """The text of an SVG drawing, however it was saved; None for anything else."""
    if content.startswith(b"\x1f\x8b"):
        with suppress(Exception):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(_LONGEST_SVG)
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    return _DECLARATION.sub("", text) if _SVG.match(text) else None


def _upright(image: Image.Image) -> Image.Image:
    image.load()
    # A viewer shows a picture whose camera data is damaged.
    with suppress(Exception):
        return ImageOps.exif_transpose(image)
    return image


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow would clip deep greys to white instead of scaling them."""
    if image.mode == "F":
        return image.point(lambda level: level * 255).convert("L")
    if not image.mode.startswith("I"):
        return image
    deep = image.convert("I")
    grey = deep.point(lambda level: level / 257).convert("L")
    grey.info.clear()
    if (clear := image.info.get("transparency")) is not None:
        grey.putalpha(deep.point([255 * (level != clear) for level in range(2**16)], "L"))
    return grey


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    alpha = image.convert("RGBA").getchannel("A") if image.has_transparency_data else None
    if image.mode not in ("CMYK", "LAB", "L"):
        image = image.convert("L") if image.mode == "LA" else image.convert("RGBA").convert("RGB")
    if profile:
        # A profile that is damaged, or is for other colours, is ignored, as viewers do.
        with suppress(ImageCms.PyCMSError, OSError):
            source, target = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, source, target, outputMode="RGB") or image
    image = image.convert("RGB")
    if alpha:
        image.putalpha(alpha)
    return image
