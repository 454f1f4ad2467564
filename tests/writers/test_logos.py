"""Any picture that a viewer opens is printed whole, upright and in proportion, by every writer."""

import gzip
import io

import pytest
from PIL import Image, ImageCms

import resolgen
from resolgen import writers
from resolgen.formats import pictures
from tests.support import examined
from tests.writers.paper import (
    COLOURS,
    RED,
    WRITERS,
    area_of,
    browser_page,
    flag,
    job,
    picture_of,
    printed,
    released_styles,
    saved,
    with_body,
)


def turned():
    """As a camera held on its side saves it."""
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(flag().rotate(90, expand=True), "JPEG", exif=exif, quality=95)


def with_clear_border():
    """The clear pixels are red underneath, which shows if the transparency is lost."""
    image = Image.new("RGBA", (360, 120), (*RED, 0))
    image.paste(flag(), (30, 10))
    return image


def drawing(width=300, more=""):
    corners = [(x, y) for y in (0, 50) for x in (0, width / 2)]
    shapes = "".join(
        f'<rect x="{x}" y="{y}" width="{width / 2}" height="50" fill="rgb{colour}"/>'
        for (x, y), colour in zip(corners, COLOURS, strict=True)
    )
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} 100">{shapes}{more}</svg>'


LETTERS = '<text x="10" y="45" font-size="50" font-family="Inexistente" fill="#f0f">AÑO</text>'
# Each is a file, its content, and its width over its height.
LOGOS = {
    "png": ("logo.png", saved(flag(), "PNG"), 3),
    "turned": ("logo.jpg", turned(), 3),
    "cmyk": ("logo.jpg", saved(flag().convert("CMYK"), "JPEG", quality=95), 3),
    "no density": ("logo.jpeg", saved(flag(), "JPEG", quality=95).replace(b"\0\0\1\0\1", b"\1\0\0\0\0", 1), 3),
    "clear": ("logo.png", saved(with_clear_border(), "PNG"), 3),
    "clear palette": ("logo.gif", saved(with_clear_border(), "GIF"), 3),
    "misnamed": ("logo.svg", saved(flag(), "WEBP", lossless=True), 3),
    "tiny": ("logo.bmp", saved(flag(90, 30), "BMP"), 3),
    "large": ("logo.tif", saved(flag(4500, 1500), "TIFF", compression="tiff_lzw"), 3),
    "tall": ("logo.png", saved(flag(100, 400), "PNG"), 0.25),
    "wide": ("logo.svg", drawing(1500), 15),
    "text in ANSI": ("logo.png", f"<!-- {'ñ' * 3000} -->{drawing(more=LETTERS)}".encode("cp1252"), 3),
    "compressed": ("logo.svgz", gzip.compress(drawing().encode("utf-16")), 3),
}
RELEASED = ("png", "wide", "tall")


@pytest.fixture(scope="module", params=[*WRITERS, "html"])
def heads(request):
    """A picture of the top of the page, for each logo."""
    files = {name: {file: content} for name, (file, content, _) in LOGOS.items()}
    files |= {f"{name}, released style": files[name] | released_styles() for name in RELEASED}
    jobs = {name: job(examined(), with_body("", each)) for name, each in files.items()}
    if request.param != "html":
        return {name: picture_of(pdf).crop((0, 0, 1260, 240)) for name, pdf in printed(request.param, jobs).items()}
    shots = {}
    with browser_page() as page:
        for name, (document, each) in jobs.items():
            page.set_content(writers.write(document, "html", each).decode())
            shots[name] = Image.open(io.BytesIO(page.locator("img.logo").screenshot())).convert("RGB")
    return shots


@pytest.mark.parametrize("name", [*LOGOS, *(f"{name}, released style" for name in RELEASED)])
@pytest.mark.slow
def test_a_logo_is_whole_upright_and_in_proportion(heads, name):
    red, green, blue, yellow = (area_of(colour, heads[name]) for colour in COLOURS)
    (left, top, *_), (*_, right, bottom) = red, yellow
    middle, centre = (top + bottom) / 2, (left + right) / 2
    assert red == pytest.approx((left, top, centre, middle), abs=0.7)
    assert green == pytest.approx((centre, top, right, middle), abs=0.7)
    assert blue == pytest.approx((left, middle, centre, bottom), abs=0.7)
    assert (right - left) / (bottom - top) == pytest.approx(LOGOS[name.split(",")[0]][2], rel=0.1)
    assert max(right - left, bottom - top) > 12


@pytest.mark.slow
def test_the_text_of_a_drawing_is_printed_though_its_font_is_missing(heads):
    left, top, right, bottom = area_of((255, 0, 255), heads["text in ANSI"])
    assert right - left > 2 * (bottom - top) > 8


@pytest.mark.parametrize(
    ("image", "options", "colour"),
    [
        (Image.new("I;16", (4, 4), 0x8080), {}, (128, 128, 128)),
        (Image.new("I;16", (4, 4), 0x8080), {"transparency": 0x8080}, (128, 128, 128, 0)),
        (Image.new("LA", (4, 4), (50, 100)), {}, (50, 50, 50, 100)),
        (Image.new("1", (4, 4), 1), {}, (255, 255, 255)),
        (Image.new("RGB", (4, 4), RED), {"transparency": RED}, (*RED, 0)),
        (Image.new("RGB", (4, 4), RED), {"icc_profile": b"damaged"}, RED),
    ],
)
def test_every_kind_of_png_keeps_its_colour(image, options, colour):
    assert Image.open(io.BytesIO(pictures.read(saved(image, "PNG", **options)).png)).getpixel((1, 1)) == colour


def test_a_colour_profile_is_applied():
    """This profile is sRGB with its red and blue swapped."""
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = profile.replace(b"rXYZ", b"????").replace(b"bXYZ", b"rXYZ").replace(b"????", b"bXYZ")
    png = pictures.read(saved(Image.new("RGB", (4, 4), RED), "PNG", icc_profile=swapped)).png
    assert Image.open(io.BytesIO(png)).getpixel((1, 1)) == pytest.approx((0, 0, 255), abs=2)


DAMAGED = {"empty": b"", "open tag": b"<svg><g></svg>", "cut short": saved(flag(), "PNG")[:90], "text": b"hola"}


@pytest.mark.parametrize("content", DAMAGED.values(), ids=DAMAGED)
@pytest.mark.parametrize("file_format", ["pdf", "docx", "html"])
def test_a_damaged_logo_is_refused_by_name(content, file_format, engine):
    document, files = job(examined(), with_body("", {"logo.png": content}))
    with pytest.raises(resolgen.ResolgenError, match=r"logo\.png.*no se puede leer"):
        writers.write(document, file_format, files, engine)


def test_styles_saved_as_ansi_may_use_pictures_of_their_own(engine):
    styles = {
        "estilo.css": "/* Añadido */ html { font-family: Arimo } h1 { height: 3cm; background: url(sello.png) }",
        "estilo.typ": '// Añadido\n#set document(title: "Año")\n#import "más.typ": sello\n#sello',
        "más.typ": '#let sello = image("sello.png", alt: "Sello de año")',
    }
    files = {name: text.encode("cp1252") for name, text in styles.items()}
    files |= {"sello.png": saved(flag().convert("CMYK"), "JPEG", quality=95), "suelto.png": b"\xff", "a.ttf": b"\xff"}
    (pdf,) = printed(engine, {"": job(examined(), with_body("", files))}).values()
    assert all(area_of(colour, picture_of(pdf)) for colour in COLOURS)
