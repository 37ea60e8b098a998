import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NoReturn, TypeVar

import django_stubs_ext
import orjson
from django.db import models
from django.utils.translation import gettext_lazy as _

django_stubs_ext.monkeypatch()

M = TypeVar("M", bound=models.Model)


class Tag(models.TextChoices):
    """A column that may hold no tag holds the empty string; JSON shows it as null."""

    GREEN = "green", _("Green")
    YELLOW = "yellow", _("Yellow")
    RED = "red", _("Red")


STRICTNESS: dict[str, int] = {"": 0, Tag.GREEN: 1, Tag.YELLOW: 2, Tag.RED: 3}


def tag_field() -> "models.CharField[str, str]":
    return models.CharField(max_length=6, choices=Tag.choices, blank=True, default="")


class AppendOnlyError(TypeError):
    pass


class AppendOnlyQuerySet(models.QuerySet[M]):
    def update(self, **fields: Any) -> NoReturn:
        raise AppendOnlyError(f"{self.model.__name__} rows are never changed.")

    def delete(self) -> NoReturn:
        raise AppendOnlyError(f"{self.model.__name__} rows are never deleted.")


class AppendOnly(models.Model):
    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise AppendOnlyError(f"{type(self).__name__} rows are never changed.")
        super().save(**options)

    def delete(self, *arguments: Any, **options: Any) -> NoReturn:
        raise AppendOnlyError(f"{type(self).__name__} rows are never deleted.")


class Packed(Mapping[str, Any]):
    """A value for a `PackedJSONField` that is packed now, and so not inside a transaction.

    It keeps only the bytes until someone reads it.
    """

    def __init__(self, value: Mapping[str, Any]) -> None:
        self.packed = _pack(value)

    @cached_property
    def _value(self) -> dict[str, Any]:
        return dict(_unpack(self.packed))

    def __getitem__(self, key: str) -> Any:
        return self._value[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._value)

    def __len__(self) -> int:
        return len(self._value)


def _unpack(packed: bytes) -> Any:
    return orjson.loads(zlib.decompress(packed))


def _pack(value: object) -> bytes:
    return zlib.compress(orjson.dumps(value), 1)


class PackedJSONField(models.Field[Any, Any]):
    """JSON that is only ever read whole, kept as zlib: small, quick, and in its own key order."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "BinaryField"

    def get_prep_value(self, value: Any) -> bytes | None:
        if isinstance(value, Packed):
            return value.packed
        return None if value is None else _pack(value)

    def from_db_value(self, value: bytes | None, *context: Any) -> Any:
        return None if value is None else _unpack(value)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)
