"""Calls the WSGI application. Everything here runs on a request thread."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any
from wsgiref.types import WSGIApplication, WSGIEnvironment

from django.db import close_old_connections
from django.http import FileResponse
from django.utils import timezone, translation

PIECE_BYTES = 64 * 2**10


@dataclass
class Answer:
    status: int = 500
    headers: list[tuple[str, str]] = field(default_factory=list)
    content: bytes = b""
    rest: "Stream | None" = None


class Stream:
    """The rest of an answer. Between pieces it holds neither a thread nor a connection."""

    def __init__(self, response: Iterable[bytes]) -> None:
        self.is_file = isinstance(response, FileResponse)
        self.ended = False
        self._response = response
        self._pieces: Iterator[bytes] = iter(response)
        # These belong to a thread, and any thread may make the next piece.
        self._language, self._zone = translation.get_language(), timezone.get_current_timezone()

    def read(self) -> bytes:
        try:
            with translation.override(self._language), timezone.override(self._zone):
                return self._gather()
        finally:
            close_old_connections()

    def close(self) -> None:
        if not self.ended:
            self.ended = True
            _close(self._response)

    def _gather(self) -> bytes:
        content = bytearray()
        for piece in self._pieces:
            content += piece
            if len(content) >= PIECE_BYTES:
                break
        else:
            self.close()
        return bytes(content)


def answer_of(application: WSGIApplication, environ: WSGIEnvironment) -> Answer:
    answer = Answer()

    def start_response(status: str, headers: list[tuple[str, str]], *_: Any) -> Any:
        answer.status, answer.headers = int(status[:3]), headers

    response = application(environ, start_response)
    is_head = environ["REQUEST_METHOD"] == "HEAD"
    if is_head or not getattr(response, "streaming", False):
        answer.content = b"" if is_head else b"".join(response)
        _close(response)
        return answer
    stream = Stream(response)
    if stream.is_file:
        answer.content = stream.read()
    else:
        close_old_connections()
    answer.rest = None if stream.ended else stream
    return answer


class _BodyWanted(BaseException):
    """Not an Exception, which Django would turn into an error page."""


class _Unread:
    def read(self, *_: int) -> bytes:
        raise _BodyWanted

    readline = read


def answer_without_body(application: WSGIApplication, environ: WSGIEnvironment) -> Answer | None:
    """The application's answer, usually a refusal, or None if it goes on to read the body."""
    try:
        return answer_of(application, environ | {"wsgi.input": _Unread()})
    except _BodyWanted:
        close_old_connections()
        return None


def _close(response: Iterable[bytes]) -> None:
    if close := getattr(response, "close", None):
        close()
