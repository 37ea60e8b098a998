"""What is wrong with a document, as a field's path and what is expected there."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scoring.findings import Param, fill
from scoring.survey.building import Survey
from scoring.survey.fields import REFUSED, WITHOUT_NUL
from scoring.survey.limits import MAX_PROBLEMS
from scoring.survey.vulnerability import BRANCHES
from scoring.text import N_

_MAX_KEY_SHOWN = 60
_NOT_TEXT = N_("Expected plain text, without NUL or broken characters.")
_AN_OBJECT = N_("Expected an object with named fields.")
_A_NUMBER = N_("Expected a number.")

# pydantic's error type -> our sentence, and the key of its context that fills {limit}.
_EXPECTED: dict[str, tuple[str, str | None]] = {
    "missing": (N_("This field is required."), None),
    "extra_forbidden": (N_("There is no such field: check its spelling."), None),
    "invalid_key": (N_("Expected text as a field's name."), None),
    "model_type": (_AN_OBJECT, None),
    "dict_type": (_AN_OBJECT, None),
    "list_type": (N_("Expected a list."), None),
    "float_type": (_A_NUMBER, None),
    "finite_number": (N_("Expected a finite number."), None),
    "int_type": (N_("Expected a whole number."), None),
    "bool_type": (N_("Expected true or false."), None),
    "string_type": (N_("Expected text."), None),
    "string_unicode": (_NOT_TEXT, None),
    "greater_than": (N_("Expected a number over {limit}."), "gt"),
    "greater_than_equal": (N_("Expected at least {limit}."), "ge"),
    "less_than": (N_("Expected a number under {limit}."), "lt"),
    "less_than_equal": (N_("Expected at most {limit}."), "le"),
    "too_long": (N_("Expected at most {limit} items."), "max_length"),
    "string_too_long": (N_("Expected at most {limit} characters."), "max_length"),
    "string_too_short": (N_("Expected {limit} or more characters."), "min_length"),
}


@dataclass(frozen=True)
class Problem:
    """`path` is like `storeys[0].members[2].count`, and empty for the document as a whole."""

    path: str
    template: str
    params: Mapping[str, Param] = field(default_factory=dict)

    @property
    def message(self) -> str:
        return fill(self.template, self.params)

    def render(self, gettext: Callable[[str], str]) -> str:
        return fill(gettext(self.template), self.params, gettext)

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class SurveyError(ValueError):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def parse_survey(data: object) -> Survey:
    """A survey from decoded JSON. Raises `SurveyError`, which names each field at fault."""
    try:
        return Survey.model_validate(data)
    except ValidationError as error:
        raise SurveyError(problems_from(error)) from None


def problems_from(error: ValidationError) -> list[Problem]:
    """The first hundred problems of a survey, or of any model that holds one."""
    details = error.errors(include_url=False, include_input=False)
    return [_problem(detail) for detail in details[:MAX_PROBLEMS]]


def path_of(location: Iterable[str | int]) -> str:
    path = ""
    for key in location:
        if isinstance(key, int):
            path += f"[{key}]"
        elif key not in BRANCHES:
            # An unknown key is the sender's text, and may hold anything.
            name = "".join(c if c.isprintable() else "?" for c in key[:_MAX_KEY_SHOWN])
            path += f".{name}" if path else name
    return path


def _problem(detail: ErrorDetails) -> Problem:
    path, kind, context = path_of(detail["loc"]), detail["type"], detail.get("ctx", {})
    if kind == REFUSED:
        return Problem(path, context["template"], context["params"])
    if kind in _EXPECTED:
        template, key = _EXPECTED[kind]
        return Problem(path, template, {"limit": context[key]} if key else {})
    if kind == "string_pattern_mismatch" and context["pattern"] == WITHOUT_NUL:
        return Problem(path, _NOT_TEXT)
    if kind == "literal_error":
        if detail["loc"] and detail["loc"][-1] in BRANCHES:
            return Problem(path, N_('Expected "none", or an object with the details.'))
        choices = context["expected"].replace(" or ", ", ").replace("'", '"')
        return Problem(path, N_("Expected one of {text}."), {"text": choices})
    return Problem(path, detail["msg"].removeprefix("Value error, "))
