"""Pictures as a camera would make them."""

from io import BytesIO

from PIL import ExifTags, Image

RED, BLUE = (220, 20, 20), (20, 20, 220)
TURN_RIGHT = 6
CAMERA = "Invented Camera"


def picture(size=(64, 48), *, left=RED, orientation=None, format="JPEG"):
    """Its left half is `left` and its right half blue. It names its camera and its position."""
    image = Image.new("RGB", size, BLUE)
    image.paste(left, (0, 0, size[0] // 2, size[1]))
    exif = Image.Exif()
    exif[ExifTags.Base.Make] = CAMERA
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (37.0, 0.0, 0.0)}
    if orientation:
        exif[ExifTags.Base.Orientation] = orientation
    content = BytesIO()
    image.save(content, format, exif=exif, comment=CAMERA)
    return content.getvalue()


def is_about(pixel, colour):
    return all(abs(seen - wanted) < 25 for seen, wanted in zip(pixel, colour, strict=True))
