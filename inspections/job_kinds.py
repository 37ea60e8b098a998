"""All background work: the kinds of job, and the sweeper's housekeeping."""

from functools import partial

from inspections import counts
from inspections.aftershocks import tasks as aftershocks
from inspections.campaigns import tasks as campaigns
from inspections.campaigns.services import policy_preview
from inspections.core import tasks as core
from inspections.dispatch.batches import apply_next_batch
from inspections.dispatch.services import discard_old_previews
from inspections.forecast import refreshing
from inspections.forecast.plans import proposing
from inspections.imports import tasks as imports
from inspections.imports.services import uploads
from inspections.jobs import heartbeat
from inspections.jobs.kinds import AFTERSHOCK, BULK, TAGS, Kind, PeriodicTask
from inspections.people import tasks as people
from inspections.photos import files
from inspections.web.guards import repeats
from inspections.webhooks import collecting, sending

# The sweeper has other duties.
FOLDING_TURN_S = 4

# Job rows hold these names, so they never change. Of a campaign's, the lowest priority is first.
KINDS = {
    "score": Kind(
        core.score,
        TAGS,
        batch_size=200,
        on_failure=core.scoring_failed,
        # Its jobs are short, where an import may take minutes.
        queue_if_large=AFTERSHOCK,
    ),
    "check": Kind(
        aftershocks.check, AFTERSHOCK, batch_size=10, on_failure=aftershocks.check_failed
    ),
    "campaign_check": Kind(
        aftershocks.check,
        AFTERSHOCK,
        priority=5,
        batch_size=20,
        on_failure=aftershocks.check_failed,
    ),
    "reopen_checks": Kind(aftershocks.reopen_checks, AFTERSHOCK, priority=8),
    "scenario_step": Kind(
        aftershocks.scenario_step, AFTERSHOCK, priority=10, on_failure=aftershocks.scenario_failed
    ),
    "scenario_chunk": Kind(
        aftershocks.scenario_chunk, AFTERSHOCK, priority=10, on_failure=aftershocks.scenario_failed
    ),
    "check_campaign": Kind(aftershocks.check_campaign, AFTERSHOCK, priority=20),
    "webhook": Kind(sending.start_turns, BULK, priority=-2),
    "assign": Kind(apply_next_batch, BULK, priority=-1),
    "announce_team": Kind(people.announce_team, BULK),
    "announce_private": Kind(campaigns.announce_private, BULK),
    "plan_day": Kind(proposing.make_rounds, BULK, on_failure=proposing.planning_failed),
    "mark_due": Kind(aftershocks.mark_due, BULK),
    "unmark_due": Kind(aftershocks.unmark_due, BULK),
    "mark_late": Kind(aftershocks.mark_late, BULK, batch_size=200),
    "undo_import": Kind(imports.undo_import, BULK, priority=1),
    "import": Kind(imports.run_import, BULK, priority=2, on_failure=imports.failed),
    # Before a preview, which would otherwise count the upgrade's moves as its own.
    "upgrade_policy": Kind(campaigns.upgrade_policy, BULK, priority=4),
    "preview_policy": Kind(
        campaigns.preview_policy, BULK, priority=5, on_failure=campaigns.preview_failed
    ),
    "rescore": Kind(core.rescore, BULK, priority=5, batch_size=200, on_failure=core.scoring_failed),
    # After "rescore", so that a piece is queued only when the one before it has been taken.
    "apply_policy": Kind(campaigns.apply_policy, BULK, priority=6),
    "forecast": Kind(refreshing.run_refresh, BULK, priority=7, gives_way=True),
    "sensitivity": Kind(core.sensitivity, BULK, priority=10, batch_size=50, gives_way=True),
}

# Seconds between runs. Several sweepers may run one at once.
PERIODIC_TASKS: dict[PeriodicTask, float] = {
    people.clear_what_has_expired: 3600,
    aftershocks.discard_abandoned_uploads: 3600,
    heartbeat.delete_old_heartbeats: 3600,
    uploads.discard_old_drafts: 3600,
    discard_old_previews: 3600,
    proposing.discard_old_plans: 3600,
    refreshing.queue_refreshes: 5,
    files.discard_abandoned: 3600,
    repeats.forget_old_submissions: 3600,
    policy_preview.clear_discarded_previews: 60,
    partial(counts.fold_all, for_s=FOLDING_TURN_S): 2,
    counts.vacuum: 10,
    collecting.collect: 1,
    collecting.clear_old_deliveries: 3600,
}
