"""The one definition of the survey, from which the form and the API's schema are derived."""

from scoring.survey.analysis import (
    Aftershock,
    HingeTable,
    Options,
    ReductionTable,
    Resultant,
    SeismicIndex,
    Site,
)
from scoring.survey.building import Access, Structure, Survey
from scoring.survey.hazards import HazardLevel, Hazards, Judgement
from scoring.survey.member import (
    AXES,
    DAMAGE_CLASSES,
    Axis,
    Cracks,
    DamageClass,
    FailureMode,
    Kind,
    Member,
)
from scoring.survey.problems import Problem, SurveyError, parse_survey, problems_from
from scoring.survey.reinforcement import Reinforcement
from scoring.survey.storey import Storey
from scoring.survey.vulnerability import P25

__all__ = [
    "AXES",
    "DAMAGE_CLASSES",
    "P25",
    "Access",
    "Aftershock",
    "Axis",
    "Cracks",
    "DamageClass",
    "FailureMode",
    "HazardLevel",
    "Hazards",
    "HingeTable",
    "Judgement",
    "Kind",
    "Member",
    "Options",
    "Problem",
    "ReductionTable",
    "Reinforcement",
    "Resultant",
    "SeismicIndex",
    "Site",
    "Storey",
    "Structure",
    "Survey",
    "SurveyError",
    "parse_survey",
    "problems_from",
]
