from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class InspectionsConfig(AppConfig):
    name = "inspections"

    def ready(self) -> None:
        pre_migrate.connect(_remove_triggers, sender=self)
        post_migrate.connect(_install_triggers, sender=self)


def _remove_triggers(plan: list[Any], **details: Any) -> None:
    from inspections import rollups

    rollups.make_way_for([migration for migration, _backwards in plan])


def _install_triggers(**details: Any) -> None:
    from inspections import rollups

    rollups.install()
