"""The state of the background work, in words."""

from django.utils.translation import gettext_lazy as _

PROBLEMS = {
    "failed_jobs": _("Some work has failed. It is listed below."),
    "late_scoring": _("Inspections are waiting for their score, so some tags may be out of date."),
    "no_worker": _("A queue has no worker. Ask whoever runs the server to start one."),
    "no_sweeper": _("The sweeper is not running. Ask whoever runs the server to start it."),
    "no_broker": _("Redis does not answer. Tags are still computed, but other work waits."),
    "low_disk": _("The disk is nearly full. Once it is, tablets must keep what they cannot send."),
    "restarted": _(
        "Part of the server was restarted in the last hour. If this keeps happening, tell whoever "
        "runs the server."
    ),
}

QUEUES = {
    "tags": _("Scores and tags"),
    "aftershock": _("Aftershock checks, scenarios and large surveys"),
    "bulk": _("Imports, plans, forecasts and other long work"),
}
