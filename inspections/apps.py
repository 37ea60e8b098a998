from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

# A town is upgraded before it is served again. A country is not kept waiting.
UPGRADE_WAIT_S = 20


class InspectionsConfig(AppConfig):
    name = "inspections"

    def ready(self) -> None:
        from inspections.jobs.kinds import register

        register(_background_work)
        pre_migrate.connect(_remove_triggers, sender=self)
        post_migrate.connect(_install_triggers, sender=self)
        post_migrate.connect(_begin_upgrades, sender=self)


def _remove_triggers(plan: list[Any], **details: Any) -> None:
    from inspections import counts

    counts.make_way_for([migration for migration, _backwards in plan])


def _install_triggers(**details: Any) -> None:
    from inspections import counts

    counts.install()


def _begin_upgrades(plan: list[Any] | None = None, **details: Any) -> None:
    from inspections.campaigns.services.policy_upgrade import upgrade_for
    from inspections.operations.database import is_migrated

    if plan and is_migrated():
        upgrade_for(UPGRADE_WAIT_S)


def _background_work() -> tuple[dict[str, Any], dict[Any, float]]:
    """The list of jobs, loaded on first use: it brings numpy, which most commands never need."""
    from inspections.job_kinds import KINDS, PERIODIC_TASKS

    return KINDS, PERIODIC_TASKS
