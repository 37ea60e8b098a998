"""The check that gives the standing tag is on the building's page and in every report."""

import pytest

from inspections.aftershocks.services.checks import ask_for_check
from inspections.lib.numbers import margin
from tests.inspections.aftershocks.samples import GENTLE, HARSH, current, damaged, stored
from tests.inspections.buildings.pages import words
from tests.support.town import run_jobs


def shown_margin(document):
    return f"{margin(current(document)['aftershock']['margin'])} Margin"


def report(town, document, query=""):
    return town.client().get(f"{town.url}inspections/{document['id']}/report/{query}")


@pytest.fixture
def harsh(town):
    document = damaged(HARSH)
    town.send(document)
    return document


def test_a_later_gentler_check_does_not_hide_it(town, harsh):
    governing = shown_margin(harsh)
    ask_for_check(inspection=stored(harsh), actor=town.user("inspector"), request=GENTLE)
    run_jobs()
    page = town.client().get(town.building(harsh).get_absolute_url())
    linked = report(town, harsh, f"?result={page.context['result_number']}")
    for answer in (page, linked):
        assert governing in words(answer, "aftershock")
        assert "the check behind the result shown here" in words(answer, "aftershock")

    assert governing in words(report(town, harsh), "governing")
    assert shown_margin(harsh) in words(report(town, harsh), "aftershock")


def test_the_report_of_another_inspection_has_it(town, harsh):
    later = damaged(building=harsh["building"], supersedes=harsh["id"])
    town.send(later)
    assert shown_margin(harsh) in words(report(town, later), "governing")
    assert 'id="governing"' not in report(town, harsh).text


def test_a_result_from_before_the_check_does_not_claim_it(town, harsh):
    section = words(report(town, harsh, "?result=1"), "aftershock")
    assert "scored before the check finished" in section
    assert "the model's capacity" not in section
