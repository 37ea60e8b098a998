from typing import Any

from django import template
from django.utils.translation import gettext as _

from inspections.aftershocks import messages
from inspections.aftershocks.forms import CheckForm
from inspections.core import check_plan
from inspections.core.access import Action
from inspections.core.selectors.inspections import checks_of, result_of
from inspections.lib.numbers import margin
from inspections.models.checks import AftershockCheck
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from scoring.aftershock.messages import SOURCE_LABELS, missing_input
from scoring.findings import render
from scoring.rounding import shown_down
from scoring.structures import applies

register = template.Library()
register.filter(margin)
Status = AftershockCheck.Status


@register.filter
def in_words(message: dict[str, Any]) -> str:
    return messages.sentence(message)


@register.inclusion_tag("aftershocks/section.html", takes_context=True)
def aftershock_section(
    context: dict[str, Any],
    inspection: Inspection,
    controls: bool = True,
    form: CheckForm | None = None,
    result: Result | None = None,
) -> dict[str, Any]:
    """The inspection's aftershock check, once a page. For print, pass `controls=False`.

    It shows the check that `result` took, or by default the one that the current result took.
    """
    request = context["request"]
    checks = list(inspection.checks.select_related("asked_by").defer("plot").order_by("pk"))
    is_covered = applies("aftershock", inspection.survey.structure)
    may_ask = controls and Action.INSPECT in request.may and is_covered
    if may_ask and form is None:
        initial = checks[-1].request if checks else {}
        form = CheckForm(request.campaign, initial=initial, auto_id="check_%s")
    section: dict[str, Any] = {
        "request": request,
        "inspection": inspection,
        "controls": controls,
        "form": form if may_ask else None,
        "next": context.get("next", request.get_full_path()),
        "checks": checks[::-1],
    }
    if not checks:
        return section
    result = result or result_of(inspection)
    data = result.data if result else {}
    section["latest"] = latest = checks[-1]
    if latest.status == Status.NOT_SCORED:
        survey = check_plan.survey_with_request(inspection.survey, latest.request)
        if lacking := missing_input(survey, bool(data.get("r_index"))):
            section["lacking"] = render(lacking, _)
    if check := check_plan.check_used_by(data, checks):
        section |= _finished(check, data)
    counted = check_plan.check_that_counts(checks)
    section["has_later"] = counted.status == Status.DONE and counted != check
    return section


@register.inclusion_tag("aftershocks/governing_check.html")
def governing_check(result: Result) -> dict[str, Any]:
    """The check that a result took, in brief, for a page that is about another result."""
    check = check_plan.check_used_by(
        result.data, checks_of([result.inspection_id])[result.inspection_id]
    )
    return _finished(check, result.data) if check else {}


def _finished(check: AftershockCheck, result: dict[str, Any]) -> dict[str, Any]:
    outcome = check.outcome
    labels = {
        "period_s": _("Period (s)"),
        "yield_coefficient": _("Yield coefficient"),
        "ultimate_ductility": _("Ultimate ductility"),
        "damaged_to": _("Ductility reached in the mainshock"),
    }
    reasons = [each for each in result.get("reasons", []) if each["code"] == "aftershock"]
    return {
        "check": check,
        "outcome": outcome,
        "percent": shown_down(100 * outcome["margin"]),
        "percent_left": shown_down(100 * outcome["r_dyn"]),
        "strength_assumed": "yield_coefficient" in outcome["assumed"],
        "reason": reasons and {"tag": reasons[0]["tag"], "text": render(reasons[0], _)},
        "warnings": [render(warning, _) for warning in outcome["warnings"]],
        "values": [
            {
                "label": labels[name],
                "value": used["value"],
                "source": _(SOURCE_LABELS[used["source"]]),
                "assumed": name in outcome["assumed"] or used["source"] == "structural_hazard",
            }
            for name, used in outcome["oscillator"].items()
        ],
    }
