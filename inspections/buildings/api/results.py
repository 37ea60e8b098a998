from typing import Any

from pydantic import RootModel

import scoring
from inspections.models.results import Result


class AssessedResult(RootModel[scoring.Result]):
    pass


def result_json(result: Result) -> dict[str, Any]:
    return {
        **result.data,
        "program_version": result.program_version,
        "scored_at": result.created_at,
    }
