"""A building's search text now holds the other spellings of its address."""

from typing import Any

from django.db import migrations

from inspections.lib.search_words import search_text

BATCH_SIZE = 5000


def add_spellings(apps: Any, schema_editor: Any) -> None:
    buildings = apps.get_model("inspections", "Building").objects.order_by("pk")
    rows = buildings.values_list("pk", "search_text", "name", "address", "external_id")
    last = 0
    while batch := list(rows.filter(pk__gt=last)[:BATCH_SIZE]):
        changed = [
            (new, pk) for pk, old, *details in batch if (new := search_text(*details)) != old
        ]
        with schema_editor.connection.cursor() as cursor:
            cursor.executemany(
                "UPDATE inspections_building SET search_text = %s WHERE id = %s", changed
            )
        last = batch[-1][0]


class Migration(migrations.Migration):
    dependencies = [("inspections", "0006_emergency_use")]

    operations = [migrations.RunPython(add_spellings, migrations.RunPython.noop)]
