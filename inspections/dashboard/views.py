import sys
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.filters import NONE, Selection
from inspections.counts.selectors.counts import total
from inspections.counts.selectors.statistics import (
    GroupFigures,
    Names,
    Statistics,
    group_names,
    statistics,
)
from inspections.counts.selectors.summary import unscored
from inspections.dashboard.charts import progress_chart, score_chart
from inspections.models.buildings import ESSENTIAL_USES
from inspections.web.filter_controls import controls, query_of, stated
from inspections.web.views.base import CampaignRequest, campaign_page

FILTERS = ("district", "team", "use")
MAP_TAGS = ("red", "yellow", "green", NONE)
MOST_ROWS = 10
# These fit one page, with room for a wordier language.
MOST_REPORT_ROWS = 8


@campaign_page()
def dashboard(request: CampaignRequest) -> HttpResponse:
    selection, names, figures = _figures(request)
    if not figures.total.buildings and not selection.chosen:
        return render(request, "dashboard/empty.html")
    rows = dict.fromkeys(FILTERS, MOST_ROWS) | {request.GET.get("all", ""): sys.maxsize}
    tables = [
        _table("district", _("By district"), _("District"), figures.districts, rows["district"]),
        _table("team", _("By team"), _("Team"), figures.teams, rows["team"]),
        _table("use", _("By use"), _("Use"), figures.uses, rows["use"]),
    ]
    for table in tables:
        table["query"] = query_of(selection, without=table["name"])
    shown = request.GET.getlist("tag")
    context = _shared(selection, names, figures) | {
        "controls": controls(selection, names, FILTERS),
        "tables": tables,
        "scores": score_chart(figures.scores, request.campaign.policy.rules),
        "map_tags": [(tag, not shown or tag in shown) for tag in MAP_TAGS],
    }
    return render(request, "dashboard/index.html", context)


@campaign_page()
def situation_report(request: CampaignRequest) -> HttpResponse:
    selection, names, figures = _figures(request)
    essential = [group for group in figures.uses if group.id in ESSENTIAL_USES]
    context = _shared(selection, names, figures) | {
        "stated": stated(selection, names),
        "districts": _table(
            "district", _("By district"), _("District"), figures.districts, MOST_REPORT_ROWS
        ),
        "essential": _table("use", _("Essential buildings"), _("Use"), essential),
    }
    return render(request, "dashboard/report.html", context)


def _figures(request: CampaignRequest) -> tuple[Selection, Names, Statistics]:
    selection = Selection(request.campaign, {name: request.GET.get(name) for name in FILTERS})
    names = group_names(request.campaign)
    return selection, names, statistics(selection, names)


def _shared(selection: Selection, names: Names, figures: Statistics) -> dict[str, Any]:
    pending, failed = unscored(selection.campaign)
    counts = figures.total
    return {
        "counts": counts,
        "selection": selection,
        "names": names,
        # Down, so that it never reads 100 while a building is left.
        "visited_percent": 100 * counts.visited // (counts.buildings or 1),
        "progress": progress_chart(figures.days, timezone.localdate()),
        "query": query_of(selection),
        "pending": pending,
        "failed": failed,
        "now": timezone.now(),
    }


def _table(
    name: str, title: str, heading: str, groups: list[GroupFigures], rows: int = MOST_ROWS
) -> dict[str, Any]:
    """Past the first rows, the rest are summed in one."""
    cut = rows if len(groups) <= rows else rows - 1
    return {
        "name": name,
        "title": title,
        "heading": heading,
        "groups": groups[:cut],
        "others": len(groups[cut:]),
        "rest": total(group.counts for group in groups[cut:]),
    }
