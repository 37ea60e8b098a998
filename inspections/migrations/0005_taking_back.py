import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("inspections", "0004_event_ids"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Undo",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("inspection", "Inspection withdrawn"),
                            ("posting", "Posting taken back"),
                            ("decision", "Decision taken back"),
                            ("stage", "Stage taken back"),
                            ("merge", "Merge undone"),
                            ("building", "Building retired"),
                            ("import", "Import undone"),
                            ("assignment", "Assignment undone"),
                            ("aftershock", "Aftershock marking undone"),
                        ],
                        max_length=10,
                    ),
                ),
                ("target", models.UUIDField()),
                ("reason", models.TextField()),
                ("details", models.JSONField(default=dict)),
                ("by_reviewer", models.BooleanField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "actor",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undos",
                        to="inspections.building",
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undos",
                        to="inspections.campaign",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Skipped",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=500)),
                (
                    "why",
                    models.CharField(
                        choices=[("inspected", "Inspected since"), ("changed", "Changed since")],
                        max_length=10,
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.building",
                    ),
                ),
                (
                    "undo",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="skipped",
                        to="inspections.undo",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="undo",
            constraint=models.UniqueConstraint(
                fields=("campaign", "kind", "target", "by_reviewer"), name="undo_once"
            ),
        ),
    ]
