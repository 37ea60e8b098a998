"""A photo is judged by its content and written afresh, so that only its pixels are kept."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from io import BytesIO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from inspections.lib.errors import Invalid, TooLarge, Unavailable

FORMATS = ("JPEG", "PNG", "WEBP")
MAX_BYTES = 15 * 2**20
MAX_PIXELS = 25_000_000
MAX_SIDE_PX = 65_535
# A camera writes about ten, and each takes the decoder over the whole picture.
MAX_JPEG_SCANS = 500
KEPT_SIDE_PX = 2560
THUMBNAIL_SIDE_PX = 400
QUALITY = 82
# More than the field app sends.
LARGE_PIXELS = 4_000_000

# One thread and not a lock, because each thread would keep the memory that it had used.
_large_pictures = ThreadPoolExecutor(1, thread_name_prefix="large-pictures")


@dataclass(frozen=True)
class Picture:
    jpeg: bytes
    thumbnail: bytes
    width_px: int
    height_px: int


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_BYTES:
        raise TooLarge(_("A photo can be at most %(limit)s MiB.") % {"limit": MAX_BYTES // 2**20})


def cleaned(content: bytes, *, max_pixels: int = MAX_PIXELS) -> Picture:
    """The picture upright, no larger than a page needs, and without metadata."""
    check_size(len(content))
    with _refusing(max_pixels):
        image = _opened(content, max_pixels)
        if image.width * image.height <= LARGE_PIXELS:
            return _picture(image)
        return _large_pictures.submit(_picture, image).result()


@contextmanager
def _refusing(max_pixels: int) -> Iterator[None]:
    try:
        yield
    except Image.DecompressionBombError:
        message = _("A photo can have at most %(limit)s million pixels.")
        raise TooLarge(message % {"limit": max_pixels // 10**6}) from None
    except MemoryError as error:
        # Not the photo's fault, and a tablet never resends one that was called invalid.
        raise Unavailable(_("Something went wrong on the server. Try again.")) from error
    except Exception as error:
        # Pillow's decoders raise errors of many kinds on a damaged file.
        raise Invalid(_("This is not a whole JPEG, PNG or WebP picture.")) from error


def _opened(content: bytes, max_pixels: int) -> Image.Image:
    """Only its header is read."""
    image = Image.open(BytesIO(content), formats=FORMATS)
    if image.width * image.height > max_pixels:
        raise Image.DecompressionBombError
    scans = content.count(b"\xff\xda") if content.startswith(b"\xff\xd8") else 0
    if scans > MAX_JPEG_SCANS or max(image.size) > MAX_SIDE_PX:
        raise ValueError("No camera makes such a picture.")
    return image


def _picture(opened: Image.Image) -> Picture:
    with closing(opened):
        image = _shrunk(opened)
    jpeg, (width_px, height_px) = _jpeg(image), image.size
    image.thumbnail((THUMBNAIL_SIDE_PX, THUMBNAIL_SIDE_PX))
    return Picture(jpeg, _jpeg(image), width_px, height_px)


def _shrunk(image: Image.Image) -> Image.Image:
    """Upright and on white. It shrinks first, since each other step copies it."""
    scale = min(1, KEPT_SIDE_PX / max(image.size))
    # A JPEG can be decoded at a half or a quarter of its size.
    image.draft(None, (math.ceil(image.width * scale), math.ceil(image.height * scale)))
    image.load()
    if image.mode != "RGB" or image.has_transparency_data:
        image = image.convert("RGBA")
    image.thumbnail((KEPT_SIDE_PX, KEPT_SIDE_PX))
    ImageOps.exif_transpose(image, in_place=True)
    plain = Image.new("RGB", image.size, "white")
    plain.paste(image, mask=image if image.mode == "RGBA" else None)
    return plain


def _jpeg(image: Image.Image) -> bytes:
    content = BytesIO()
    image.save(content, "JPEG", quality=QUALITY)
    return content.getvalue()
