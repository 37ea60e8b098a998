"""Everything stored so far was made by version 1's rules. `upgrade_policies` goes on from here."""

from django.db import migrations, models

from inspections.models.campaigns import present_rules_version


class Migration(migrations.Migration):
    dependencies = [("inspections", "0001_initial")]

    operations = [
        operation
        for model in ("policyversion", "policychange")
        for operation in (
            migrations.AddField(model, "rules_version", models.PositiveIntegerField(default=1)),
            migrations.AlterField(
                model, "rules_version", models.PositiveIntegerField(default=present_rules_version)
            ),
        )
    ]
