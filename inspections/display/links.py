"""A secret link, ready to be copied, scanned or printed."""

from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from django.utils.safestring import SafeString, mark_safe


@dataclass(frozen=True)
class Link:
    url: str

    @property
    def qr_code(self) -> SafeString:
        code = segno.make_qr(self.url, error="m")
        return mark_safe(code.svg_inline(omitsize=True, border=4, light="#fff"))

    @property
    def only_works_here(self) -> bool:
        return urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")
