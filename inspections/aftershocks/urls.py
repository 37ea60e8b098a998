from django.urls import path

from inspections.aftershocks.api.checks import CampaignCheck, CheckRetry, Checks
from inspections.aftershocks.api.markings import Markings, MarkingUndo, ScenarioHappened
from inspections.aftershocks.api.records import RecordDetail, Records
from inspections.aftershocks.api.scenarios import (
    Ranking,
    ScenarioAssign,
    ScenarioCancel,
    ScenarioDetail,
    Scenarios,
)
from inspections.aftershocks.views import checks, markings, overview, records, scenarios
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}aftershocks/checks/<uuid:id>/", checks.check, name="check"),
    path(f"{CAMPAIGN}aftershocks/checks/<uuid:id>/retry/", checks.retry, name="retry-check"),
    path(f"{CAMPAIGN}aftershocks/", overview.aftershocks, name="aftershocks"),
    path(f"{CAMPAIGN}aftershocks/every-building/", overview.campaign_check, name="campaign-check"),
    path(f"{CAMPAIGN}aftershocks/retry/", overview.retry_all, name="retry-checks"),
    path(f"{CAMPAIGN}aftershocks/records/new/", records.upload, name="new-record"),
    path(f"{CAMPAIGN}aftershocks/records/<uuid:id>/", records.record, name="record"),
    path(f"{CAMPAIGN}aftershocks/records/<uuid:id>/remove/", records.remove, name="remove-record"),
    path(f"{CAMPAIGN}aftershocks/waves/<slug:name>/", records.builtin, name="builtin-record"),
    path(
        f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/places.json",
        scenarios.places,
        name="scenario-places",
    ),
    path(
        f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/shaking.png",
        scenarios.shaking,
        name="scenario-shaking",
    ),
    path(f"{CAMPAIGN}aftershocks/scenarios/new/", scenarios.new, name="new-scenario"),
    path(f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/", scenarios.show, name="scenario"),
    path(
        f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/cancel/",
        scenarios.cancel,
        name="cancel-scenario",
    ),
    path(
        f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/assign/",
        scenarios.assign,
        name="assign-scenario",
    ),
    path(
        f"{CAMPAIGN}aftershocks/scenarios/<uuid:id>/happened/",
        markings.happened,
        name="scenario-happened",
    ),
    path(f"{CAMPAIGN}aftershocks/markings/<uuid:id>/undo/", markings.undo, name="undo-marking"),
]

api_urlpatterns = [
    path(
        f"{API_CAMPAIGN}inspections/<uuid:id>/aftershock-checks/", Checks.as_view(), name="checks"
    ),
    path(
        f"{API_CAMPAIGN}inspections/<uuid:id>/aftershock-checks/retry/",
        CheckRetry.as_view(),
        name="retry-check",
    ),
    path(f"{API_CAMPAIGN}aftershock-check/", CampaignCheck.as_view(), name="campaign-check"),
    path(f"{API_CAMPAIGN}markings/", Markings.as_view(), name="markings"),
    path(f"{API_CAMPAIGN}markings/<uuid:id>/undo/", MarkingUndo.as_view(), name="undo-marking"),
    path(f"{API_CAMPAIGN}records/", Records.as_view(), name="records"),
    path(f"{API_CAMPAIGN}records/<uuid:id>/", RecordDetail.as_view(), name="record"),
    path(
        f"{API_CAMPAIGN}scenarios/<uuid:id>/buildings/",
        Ranking.as_view(),
        name="scenario-buildings",
    ),
    path(f"{API_CAMPAIGN}scenarios/", Scenarios.as_view(), name="scenarios"),
    path(f"{API_CAMPAIGN}scenarios/<uuid:id>/", ScenarioDetail.as_view(), name="scenario"),
    path(
        f"{API_CAMPAIGN}scenarios/<uuid:id>/cancel/",
        ScenarioCancel.as_view(),
        name="cancel-scenario",
    ),
    path(
        f"{API_CAMPAIGN}scenarios/<uuid:id>/assignments/",
        ScenarioAssign.as_view(),
        name="assign-scenario",
    ),
    path(
        f"{API_CAMPAIGN}scenarios/<uuid:id>/happened/",
        ScenarioHappened.as_view(),
        name="scenario-happened",
    ),
]
