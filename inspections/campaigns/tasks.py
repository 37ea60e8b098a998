from inspections.campaigns.services import policy_preview
from inspections.campaigns.services.policies import rescore_next_piece
from inspections.campaigns.services.policy_upgrade import upgrade_next_piece
from inspections.campaigns.services.private_attributes import announce
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange


def _waiting_for(job: Job, status: str) -> PolicyChange | None:
    changes = PolicyChange.objects.select_related("campaign", "base").filter(status=status)
    return changes.filter(pk=job.payload["change"], cursor=job.payload["cursor"]).first()


def announce_private(jobs: list[Job]) -> None:
    announce(jobs[0].campaign, **jobs[0].payload)


def preview_failed(job: Job) -> None:
    policy_preview.note_preview_failed(job.payload["change"])


def preview_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.PREVIEWING):
        policy_preview.preview_next_piece(change)


def apply_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.APPLYING):
        rescore_next_piece(change)


def upgrade_policy(jobs: list[Job]) -> None:
    if change := _waiting_for(jobs[0], PolicyChange.Status.APPLYING):
        upgrade_next_piece(change)
