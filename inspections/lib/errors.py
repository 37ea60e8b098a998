"""The catalogue of ways in which a request is refused. Pages, the API and commands share it."""

from collections.abc import Collection, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext


class Refusal(Exception):
    code = "refused"
    status = 400

    def __init__(self, message: object, problems: Sequence[tuple[str, object]] = ()) -> None:
        """Each of `problems` is a field's path and what is wrong with it."""
        super().__init__(message)
        self.message = str(message)
        self.problems = [(path, str(text)) for path, text in problems]

    def __str__(self) -> str:
        lines = [f"{path}: {text}" if path else text for path, text in self.problems]
        return "\n  ".join([self.message, *lines])

    def as_json(self) -> dict[str, Any]:
        problems = [{"path": path, "message": text} for path, text in self.problems]
        return {"code": self.code, "message": self.message, "problems": problems}


class Invalid(Refusal):
    code = "invalid"

    @classmethod
    def fields(cls, problems: Sequence[tuple[str, object]]) -> "Invalid":
        return cls(gettext("Some values are not valid."), problems)

    @classmethod
    def field(cls, path: str, message: object) -> "Invalid":
        return cls.fields([(path, message)])


class Malformed(Refusal):
    code = "malformed"


class NotSignedIn(Refusal):
    code = "not_signed_in"
    status = 401


class Forbidden(Refusal):
    code = "forbidden"
    status = 403


class NotFound(Refusal):
    code = "not_found"
    status = 404


class IdReused(Refusal):
    code = "id_reused"
    status = 409


class Stale(Refusal):
    code = "stale"
    status = 409


class TooLarge(Refusal):
    code = "too_large"
    status = 413


class ServerError(Refusal):
    code = "server_error"
    status = 500


class Unavailable(Refusal):
    code = "unavailable"
    status = 503


def check_fields(instance: Model, *, exclude: Collection[str] = ()) -> None:
    """Refuse what breaks the model's own limits. Uniqueness is left to the database."""
    try:
        instance.clean_fields(exclude=exclude)
    except ValidationError as error:
        raise Invalid.fields(
            [(name, text) for name, texts in error.message_dict.items() for text in texts]
        ) from None
