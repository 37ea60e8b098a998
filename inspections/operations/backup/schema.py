"""Which tables a backup holds. They are found from the migrations, as they were at the time."""

from collections.abc import Collection

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from inspections.lib.bulk import table_of
from inspections.models.rollups import Derived

Migrations = Collection[tuple[str, str]]
Models = dict[str, type[Model]]

# The other apps hold only lockouts, and what `migrate` makes again.
APPS = ("auth", "inspections")
_LEFT_OUT = {
    # Django's own permissions, which `migrate` makes and we never use.
    *("auth.permission", "auth.group_permissions", "auth.user_user_permissions"),
    # A session is a live credential, and is void under another secret key.
    "inspections.device",
    "inspections.submission",
    "inspections.heartbeat",
}


def applied_migrations() -> set[tuple[str, str]]:
    return {key for key in MigrationRecorder(connection).applied_migrations() if key[0] in APPS}


def are_known(migrations: Migrations) -> bool:
    return set(migrations).issubset(MigrationLoader(None).graph.nodes)


def kept_models(migrations: Migrations) -> Models:
    derived = {model._meta.label_lower for model in apps.get_models() if issubclass(model, Derived)}
    return {
        label: model
        for label, model in all_models(migrations).items()
        if model._meta.app_label in APPS and label not in derived | _LEFT_OUT
    }


def make_schema(migrations: Migrations) -> None:
    """Give an empty installation exactly these. Dropping works where unapplying may not."""
    if applied_migrations() == set(migrations):
        return
    recorder = MigrationRecorder(connection)
    known = recorder.applied_migrations().keys() & MigrationLoader(None).graph.nodes.keys()
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for model in all_models(known).values():
            cursor.execute(f"DROP TABLE IF EXISTS {table_of(model)}{cascade}")
    if recorder.has_table():
        recorder.flush()
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    needed = dict.fromkeys(step for key in sorted(migrations) for step in graph.forwards_plan(key))
    executor.migrate(None, plan=[(graph.nodes[key], False) for key in needed])


def all_models(migrations: Migrations) -> Models:
    if not migrations:
        return {}
    state = MigrationLoader(None).project_state(sorted(migrations))
    models = state.apps.get_models(include_auto_created=True)
    stored = (model for model in models if model._meta.managed and not model._meta.proxy)
    return dict(sorted((model._meta.label_lower, model) for model in stored))
