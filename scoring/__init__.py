"""From a survey to a tag, with its reasons and its working. Pure: no database, no Django."""

from scoring.assessment import assess
from scoring.confidence.results import Sensitivity
from scoring.confidence.search import sensitivity
from scoring.policy import STANDARD_POLICY, Policy
from scoring.result import Result
from scoring.survey import Problem, Survey, SurveyError, parse_survey

__all__ = [
    "STANDARD_POLICY",
    "Policy",
    "Problem",
    "Result",
    "Sensitivity",
    "Survey",
    "SurveyError",
    "assess",
    "parse_survey",
    "sensitivity",
]
