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
            ],
            options={
                "abstract": False,
            },
        ),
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
            ],
        ),
        migrations.AddField(
            model_name="building",
            name="door_in_doubt_since",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="lent_details",
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="retired_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="retired_number",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("retired_at__isnull", False)),
                fields=["campaign", "id"],
                name="building_retired",
            ),
        ),
        migrations.AddField(
            model_name="skipped",
            name="building",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.building",
            ),
        ),
        migrations.AddField(
            model_name="undo",
            name="actor",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="undo",
            name="building",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="undos",
                to="inspections.building",
            ),
        ),
        migrations.AddField(
            model_name="undo",
            name="campaign",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="undos",
                to="inspections.campaign",
            ),
        ),
        migrations.AddField(
            model_name="skipped",
            name="undo",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="skipped",
                to="inspections.undo",
            ),
        ),
        migrations.AddConstraint(
            model_name="undo",
            constraint=models.UniqueConstraint(
                fields=("campaign", "kind", "target", "by_reviewer"), name="undo_once"
            ),
        ),
    ]
