"""All that the field app needs to build its form and work out a tag with no server."""

from collections.abc import Iterable, Mapping
from typing import Any

from inspections.core.documents import InspectionDocument
from scoring import Policy, Survey
from scoring.rules import rules_for
from scoring.survey import Options
from scoring.survey.limits import MAX_REASON_LENGTH

# Raise it with any change of the rules: older scripts then keep the rules that they were made for.
FORMAT_VERSION = 2


def field_definition(
    policy: Policy, options: Options | Mapping[str, str], records: Iterable[str]
) -> dict[str, Any]:
    """The field form as JSON, in English for the browser to translate. Key order matters.

    `records` names the campaign's ground motions that an aftershock check can use.
    """
    chosen = options if isinstance(options, Options) else Options.model_validate(dict(options))
    return {
        "version": FORMAT_VERSION,
        "schema": Survey.model_json_schema(),
        "rules": rules_for(policy),
        "options": chosen.model_dump(),
        "records": sorted(records),
        "text_limits": {
            # The reason for a stricter placard becomes that of the survey's judgement.
            "posted_reason": min(_max_length("posted_reason"), MAX_REASON_LENGTH),
            "restrictions": _max_length("restrictions"),
            "notes": _max_length("notes"),
        },
    }


def _max_length(name: str) -> int:
    (constraints,) = InspectionDocument.model_fields[name].metadata
    return int(constraints.max_length)
