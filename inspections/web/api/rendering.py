from typing import Any

from rest_framework.renderers import JSONRenderer


class _EscapingRenderer(JSONRenderer):
    ensure_ascii = True


class TolerantJSONRenderer(JSONRenderer):
    """A refusal may quote half a surrogate pair, which JSON can escape but UTF-8 cannot hold."""

    def render(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().render(*arguments, **options)
        except UnicodeEncodeError:
            return _EscapingRenderer().render(*arguments, **options)
