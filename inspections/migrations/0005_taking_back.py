import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import inspections.models.base


class Migration(migrations.Migration):
    dependencies = [
        ("inspections", "0004_event_ids"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("recipient", models.CharField(blank=True, max_length=310)),
                ("building_ids", inspections.models.base.PackedJSONField()),
                ("size", models.PositiveIntegerField()),
                ("taken_from_others", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("made_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Handover",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("earlier_team_id", models.BigIntegerField(null=True)),
                ("earlier_assignee_id", models.BigIntegerField(null=True)),
                ("was_own_team", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="HeldForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField()),
                ("row", models.PositiveIntegerField()),
                ("document", models.JSONField()),
                ("doubt", models.JSONField()),
                (
                    "tag",
                    models.CharField(
                        blank=True,
                        choices=[("green", "Green"), ("yellow", "Yellow"), ("red", "Red")],
                        default="",
                        max_length=6,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("held", "Held"),
                            ("given", "Given to a building"),
                            ("set_aside", "Set aside"),
                            ("undone", "Import undone"),
                        ],
                        default="held",
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="ImportedBuilding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("added", models.BooleanField(default=False)),
                ("before", models.JSONField(null=True)),
                ("keys_before", models.JSONField(null=True)),
                ("left_key", models.BigIntegerField(null=True)),
                ("undone", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="ImportedDistrict",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("district_id", models.BigIntegerField()),
                ("name", models.CharField(max_length=200)),
                ("added", models.BooleanField(default=False)),
                ("removed", models.BooleanField(default=False)),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField(null=True)),
                ("undone", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="ImportedForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("undone", models.BooleanField(default=False)),
                ("kept", models.BooleanField(default=False)),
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
                        choices=[
                            ("inspected", "Inspected since"),
                            ("changed", "Changed since"),
                            ("listed", "A later import has it too"),
                            ("tagged", "It still has a tag or a placard"),
                            ("unknown", "An earlier release kept no note of what it was before"),
                        ],
                        max_length=10,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("form", models.CharField(max_length=64)),
                ("content", models.CharField(max_length=64)),
                ("answer", models.BinaryField(null=True)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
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
            model_name="assignmentbatch",
            name="undoes",
            field=models.BooleanField(default=False),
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
        migrations.AddField(
            model_name="building",
            name="retirement_asked_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="import",
            name="started_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="inspection",
            name="moved_from",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="copies",
                to="inspections.inspection",
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="was_overruled",
            field=models.BooleanField(null=True),
        ),
        migrations.AddField(
            model_name="scenariobuilding",
            name="after_repair",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="building",
            name="review_reason",
            field=models.CharField(
                blank=True,
                choices=[
                    ("fragile_green", "Green, but close to changing"),
                    ("not_determined", "Green, but another inspection could not confirm it"),
                    ("scoring_failed", "An inspection could not be scored"),
                    ("disagreement", "The inspector and the computation disagree"),
                    ("conflict", "Inspections disagree"),
                    ("taken_back", "Something behind the tag was taken back"),
                    ("milder", "A milder result awaits review"),
                    ("retirement", "Said to have been added by mistake"),
                ],
                max_length=14,
            ),
        ),
        migrations.AlterField(
            model_name="import",
            name="status",
            field=models.CharField(
                choices=[
                    ("draft", "Awaiting your check"),
                    ("running", "Running"),
                    ("done", "Done"),
                    ("stopped", "Stopped part-way"),
                    ("undoing", "Being undone"),
                    ("undone", "Undone"),
                ],
                default="draft",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="scenariobuilding",
            name="unranked",
            field=models.CharField(
                blank=True,
                choices=[
                    ("no_position", "No position on the map"),
                    ("outside_grid", "Outside the ShakeMap"),
                    ("uninspected", "Not inspected"),
                    ("not_rc", "Not reinforced concrete"),
                    ("not_analysable", "Too little is known to analyse it"),
                    ("no_shaking", "The ShakeMap gives no shaking here"),
                    ("demolished", "Demolished"),
                    ("withdrawn", "Its inspection was withdrawn"),
                    ("repaired", "Repaired since its inspection"),
                ],
                max_length=14,
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("retired_at__isnull", False)),
                fields=["campaign", "id"],
                name="building_retired",
            ),
        ),
        migrations.AddIndex(
            model_name="inspection",
            index=models.Index(
                condition=models.Q(("moved_from__isnull", False)),
                fields=["moved_from"],
                name="inspection_moved",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="actor",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="assignee",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="campaign",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="assignments",
                to="inspections.campaign",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="scenario",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.scenario",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="team",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="inspections.team",
            ),
        ),
        migrations.AddField(
            model_name="assignmentbatch",
            name="assignment",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="batches",
                to="inspections.assignment",
            ),
        ),
        migrations.AddField(
            model_name="revisit",
            name="assignment",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="revisits",
                to="inspections.assignment",
            ),
        ),
        migrations.AddField(
            model_name="handover",
            name="assignment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="handovers",
                to="inspections.assignment",
            ),
        ),
        migrations.AddField(
            model_name="handover",
            name="building",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.building",
            ),
        ),
        migrations.AddField(
            model_name="heldform",
            name="building",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.building",
            ),
        ),
        migrations.AddField(
            model_name="heldform",
            name="campaign",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="held_forms",
                to="inspections.campaign",
            ),
        ),
        migrations.AddField(
            model_name="heldform",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="held_forms",
                to="inspections.import",
            ),
        ),
        migrations.AddField(
            model_name="importedbuilding",
            name="building",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="imported",
                to="inspections.building",
            ),
        ),
        migrations.AddField(
            model_name="importedbuilding",
            name="source",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="buildings",
                to="inspections.import",
            ),
        ),
        migrations.AddField(
            model_name="importeddistrict",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="districts",
                to="inspections.import",
            ),
        ),
        migrations.AddField(
            model_name="importedform",
            name="inspection",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="imported",
                to="inspections.inspection",
            ),
        ),
        migrations.AddField(
            model_name="importedform",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="forms",
                to="inspections.import",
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
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("form", "content"), name="submission_once"),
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
        migrations.AddField(
            model_name="assignment",
            name="undo",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.undo",
            ),
        ),
        migrations.AddConstraint(
            model_name="heldform",
            constraint=models.UniqueConstraint(fields=("campaign", "uuid"), name="held_form_once"),
        ),
        migrations.AddIndex(
            model_name="importedbuilding",
            index=models.Index(
                condition=models.Q(("undone", False)),
                fields=["source", "id"],
                name="imported_to_undo",
            ),
        ),
        migrations.AddConstraint(
            model_name="undo",
            constraint=models.UniqueConstraint(
                fields=("campaign", "kind", "target", "by_reviewer"), name="undo_once"
            ),
        ),
    ]
