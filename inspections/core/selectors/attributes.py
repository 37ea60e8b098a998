"""Choosing buildings by one of the register's own columns."""

import re
from typing import Any

from django.db.models import Case, F, FloatField, Func, Q, TextField, Value, When
from django.db.models.functions import Cast

from inspections.models.buildings import BuildingQuerySet

_NUMBER = r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?"
_RANGE = re.compile(rf"({_NUMBER})?\s*\.\.\s*({_NUMBER})?")


class _AttributeText(Func):
    """Django's own lookup would take a column named 2020 for a place in a list."""

    template = "(%(expressions)s)"
    arg_joiner = " ->> "
    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = (
            "(SELECT IIF(type IN ('true', 'false'), type, CAST(value AS TEXT))"
            " FROM json_each(%(expressions)s)"
        )
        return self.as_sql(compiler, connection, template=template, arg_joiner=") WHERE key = ")


def with_attribute(buildings: BuildingQuerySet, name: str, value: str) -> BuildingQuerySet:
    """`value` is a text, a range of numbers as `low..high`, or empty for any."""
    text = _AttributeText(F("attributes"), Cast(Value(name), TextField()))
    buildings = buildings.alias(text=text)
    if not value:
        return buildings.filter(Q(text__gt=""))
    limits = _RANGE.fullmatch(value)
    if not limits and not re.fullmatch(_NUMBER, value):
        return buildings.filter(Q(text=value) | Q(text__iexact=value))
    low, high = limits.groups() if limits else (value, value)
    number = Case(When(text__regex=f"^{_NUMBER}$", then=Cast("text", FloatField())))
    bounds = (float(low or "-1e300"), float(high or "1e300"))
    return buildings.alias(number=number).filter(Q(number__range=bounds))
