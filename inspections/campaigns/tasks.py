from inspections.campaigns.services import policy_preview
from inspections.campaigns.services.policy_rescoring import rescore_next_piece
from inspections.campaigns.services.policy_upgrade import upgrade_next_piece
from inspections.jobs.kinds import BULK, chore, job_kind
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange


def _waiting_for(job: Job, status: str) -> PolicyChange | None:
    changes = PolicyChange.objects.select_related("campaign", "base").filter(status=status)
    return changes.filter(pk=job.payload["change"], cursor=job.payload["cursor"]).first()


def _preview_failed(job: Job) -> None:
    policy_preview.note_preview_failed(job.payload["change"])


@job_kind("preview_policy", queue=BULK, priority=5, on_failure=_preview_failed)
def preview_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.PREVIEWING):
        policy_preview.preview_next_piece(change)


# After "rescore", so that a piece is queued only when the one before it has been taken.
@job_kind("apply_policy", queue=BULK, priority=6)
def apply_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.APPLYING):
        rescore_next_piece(change)


# Before a preview, which would otherwise count the upgrade's moves as its own.
@job_kind("upgrade_policy", queue=BULK, priority=4)
def upgrade_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.APPLYING):
        upgrade_next_piece(change)


chore(every_s=60)(policy_preview.clear_discarded_previews)
