"""Makes a form act once, however often it is sent.

`{% csrf_token %}` gives every form an id. The first request with that id and content runs the
view; a repeat waits for it and gets its answer. A refusal is not kept, and other content is a
new act.
"""

import hashlib
import time
from base64 import b64decode, b64encode, urlsafe_b64encode
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import orjson
from cryptography.fernet import Fernet
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from inspections.lib.errors import Stale
from inspections.models.submissions import Submission
from inspections.web.views.failures import refused

FORM_ID = "form_id"
KEPT_FOR = timedelta(days=2)
# A later repeat is told that it did nothing.
DOUBLE_CLICK = timedelta(seconds=3)
LONGEST_WAIT_S = 30
POLL_S = 0.1
# These do no harm twice, and anybody may send them, so they store nothing.
_UNGUARDED = ("set_language", "logout")

Handler = Callable[[HttpRequest], HttpResponse]


@dataclass(frozen=True)
class _Claim:
    submission: Submission
    cipher: Fernet
    is_signed_in: bool


class ActOnce:
    """Must come last, so that only a request which passed every other guard is claimed."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Any, *_rest: Any) -> HttpResponse | None:
        if not _is_guarded(request, view):
            return None
        form = _form_of(request)
        key: dict[str, Any] = {
            "form": _hash("form", form).hex(),
            "content": _content_hash(request, form),
        }
        cipher = Fernet(urlsafe_b64encode(_hash("answer", form)))
        deadline = time.monotonic() + LONGEST_WAIT_S
        while True:
            submission, is_new = Submission.objects.get_or_create(**key)
            if is_new:
                claim = _Claim(submission, cipher, request.user.is_authenticated)
                request.form_claim = claim  # type: ignore[attr-defined]
                return None
            if submission.answer is not None:
                return _answer_again(request, submission, cipher.decrypt(bytes(submission.answer)))
            if time.monotonic() >= deadline:
                advice = _("It was not carried out again. Look at the result before you resend it.")
                still = _("This form was already sent, and has not finished.")
                return refused(request, Stale(still, [("", advice)]))
            time.sleep(POLL_S)


def keep_answers(get_response: Handler) -> Handler:
    """Must come before the sessions: a browser takes its cookies from the second click's answer."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if claim := getattr(request, "form_claim", None):
            _settle(claim, response)
        return response

    return middleware


def forget_old_submissions() -> None:
    Submission.objects.filter(updated_at__lt=timezone.now() - KEPT_FOR).delete()


def _is_guarded(request: HttpRequest, view: Any) -> bool:
    is_page = not hasattr(view, "cls")
    name = request.resolver_match and request.resolver_match.view_name
    is_form = request.method == "POST" and is_page and name not in _UNGUARDED
    return is_form and bool(request.POST.get(FORM_ID))


def _form_of(request: HttpRequest) -> list[Any]:
    """With the cookies, so that an answer goes only to the browser that earned it."""
    cookies = (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME)
    return [request.POST[FORM_ID], request.path, *map(request.COOKIES.get, cookies)]


def _content_hash(request: HttpRequest, form: list[Any]) -> str:
    fields = sorted(each for each in request.POST.lists() if each[0] != "csrfmiddlewaretoken")
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            digest = hashlib.sha256()
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
            files.append((name, upload.name, digest.hexdigest()))
    return _hash("content", [form, fields, files]).hex()


def _hash(purpose: str, value: list[Any]) -> bytes:
    return salted_hmac(f"repeats.{purpose}", ascii(value), algorithm="sha256").digest()


def _settle(claim: _Claim, response: HttpResponse) -> None:
    this = Submission.objects.filter(pk=claim.submission.pk)
    # The sign-in page refuses with 200.
    has_acted = response.status_code < 400 and (claim.is_signed_in or "Location" in response)
    if not has_acted or response.streaming:
        this.delete()
        return
    # So that a form changed and then changed back acts each time.
    Submission.objects.filter(form=claim.submission.form, answer__isnull=False).delete()
    answer = {
        "status": response.status_code,
        "headers": dict(response.headers),
        "cookies": [(name, each.value, dict(each)) for name, each in response.cookies.items()],
        "body": b64encode(response.content).decode(),
    }
    this.update(answer=claim.cipher.encrypt(orjson.dumps(answer)), updated_at=timezone.now())


def _answer_again(request: HttpRequest, submission: Submission, stored: bytes) -> HttpResponse:
    answer = orjson.loads(stored)
    location, body = answer["headers"].get("Location"), b64decode(answer["body"])
    given = {"content": body, "status": answer["status"], "headers": answer["headers"]}
    response = HttpResponseRedirect(location, **given) if location else HttpResponse(**given)
    for name, value, attributes in answer["cookies"]:
        response.cookies[name] = value
        response.cookies[name].update(attributes)
    if location and abs(timezone.now() - submission.updated_at) > DOUBLE_CLICK:
        messages.warning(request, _("This form was already sent, so nothing was done again."))
    return response
