import segno
from django.utils.safestring import SafeString, mark_safe


def qr_svg(url: str) -> SafeString:
    """With no size of its own, and on white whatever is behind it."""
    code = segno.make_qr(url, error="m")
    return mark_safe(code.svg_inline(omitsize=True, border=4, light="#fff"))
