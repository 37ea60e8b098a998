from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db.models import Model

from inspections.lib.errors import Invalid


def check_fields(instance: Model, *, exclude: Collection[str] = ()) -> None:
    """The model's own limits, as a refusal. Uniqueness is left to the database."""
    try:
        instance.clean_fields(exclude=exclude)
    except ValidationError as error:
        raise Invalid.fields(
            [(name, text) for name, texts in error.message_dict.items() for text in texts]
        ) from None
