import json
from functools import cache
from typing import TYPE_CHECKING, Any

from django.core.management.base import CommandParser
from rich.console import Console

import scoring
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, read_file
from inspections.management.result_text import headline, print_result
from inspections.management.survey_file import read_surveys

if TYPE_CHECKING:
    from response_sim import Record

MAX_FILE_BYTES = 256 * 2**20


class Command(BaseQuaketagCommand):
    help = "Score a survey, or JSON Lines of them. Needs no database."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="JSON or JSON Lines; - for standard input")
        parser.add_argument("--working", action="store_true", help="show every step")
        parser.add_argument(
            "--record", metavar="FILE", help="the accelerogram that a survey's aftershock names"
        )

    def handle(self, *, file: str, working: bool, record: str | None, **options: Any) -> None:
        surveys = read_surveys(read_file(file, limit_bytes=MAX_FILE_BYTES))
        console = Console(highlight=False)
        for number, survey in enumerate(surveys, start=1):
            result = _assess(survey, record)
            if self.wants_json:
                self.stdout.write(json.dumps(result))
            elif len(surveys) == 1 or working:
                print_result(console, result, with_working=working)
            else:
                console.print(f"{number:>5}", headline(result), soft_wrap=True)


def _assess(survey: scoring.Survey, record_file: str | None) -> scoring.Result:
    """A check on a campaign's record cannot run without the file, and the result says so."""
    result = scoring.assess(survey)
    if survey.aftershock is None or result["aftershock_status"] != "not_run":
        return result

    from response_sim import BUILTIN_RECORDS, RecordError
    from scoring.aftershock import check_aftershock

    is_builtin = survey.aftershock.record in BUILTIN_RECORDS
    if not (is_builtin or record_file):
        return result
    try:
        outcome = check_aftershock(survey, None if is_builtin else _record(record_file))
    except RecordError as error:
        raise Invalid.field("aftershock", error) from error
    return scoring.assess(survey, aftershock=outcome)


@cache
def _record(file: str) -> "Record":
    from response_sim.readers import MAX_RECORD_BYTES, read_record

    return read_record(read_file(file, limit_bytes=MAX_RECORD_BYTES))
