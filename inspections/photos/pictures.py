"""A photo is judged by its content and written afresh, so that only its pixels are kept."""

from dataclasses import dataclass
from io import BytesIO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from inspections.lib.errors import Invalid, TooLarge

FORMATS = ("JPEG", "PNG", "WEBP")
MAX_BYTES = 15 * 2**20
MAX_PIXELS = 25_000_000
MAX_SIDE_PX = 65_535
# A camera writes about ten, and each takes the decoder over the whole picture.
MAX_JPEG_SCANS = 500
KEPT_SIDE_PX = 2560
THUMBNAIL_SIDE_PX = 400
QUALITY = 82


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
    image = _decoded(content, max_pixels)
    image.thumbnail((KEPT_SIDE_PX, KEPT_SIDE_PX))
    jpeg, (width_px, height_px) = _jpeg(image), image.size
    image.thumbnail((THUMBNAIL_SIDE_PX, THUMBNAIL_SIDE_PX))
    return Picture(jpeg, _jpeg(image), width_px, height_px)


def _decoded(content: bytes, max_pixels: int) -> Image.Image:
    try:
        image = Image.open(BytesIO(content), formats=FORMATS)
        if image.width * image.height > max_pixels:
            raise Image.DecompressionBombError
        scans = content.count(b"\xff\xda") if content.startswith(b"\xff\xd8") else 0
        if scans > MAX_JPEG_SCANS or max(image.size) > MAX_SIDE_PX:
            raise ValueError("No camera makes such a picture.")
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        message = _("A photo can have at most %(limit)s million pixels.")
        raise TooLarge(message % {"limit": max_pixels // 10**6}) from None
    except Exception as error:
        # Pillow's decoders raise errors of many kinds on a damaged file.
        raise Invalid(_("This is not a whole JPEG, PNG or WebP picture.")) from error
    plain = Image.new("RGB", upright.size, "white")
    plain.paste(upright, mask=upright)
    return plain


def _jpeg(image: Image.Image) -> bytes:
    content = BytesIO()
    image.save(content, "JPEG", quality=QUALITY)
    return content.getvalue()
