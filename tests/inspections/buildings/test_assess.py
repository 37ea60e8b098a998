from inspections.models.inspections import Inspection
from tests.support.documents import HAZARDS

URL = "/api/v1/assess/"


def test_a_survey_is_scored_and_nothing_is_stored(town):
    result = town.api("viewer").post(URL, {"hazards": HAZARDS["yellow"]}).json()
    assert (result["tag"], result["r_index"], result["p25"]) == ("yellow", None, None)
    assert not Inspection.objects.exists()


def test_an_aftershock_check_is_not_run_and_the_result_says_so(town):
    survey = {"hazards": HAZARDS["green"], "aftershock": {"record": "wave_s", "scale": 0.5}}
    result = town.api().post(URL, survey | {"storey_count": 2}).json()
    assert (result["aftershock"], result["aftershock_status"]) == (None, "not_run")
    assert any("aftershock" in warning["message"] for warning in result["warnings"])


def test_bad_input_names_the_field(town):
    answer = town.api().post(URL, {"hazards": {"collapse": "total"}})
    assert answer.status_code == 400
    assert answer.json()["error"]["problems"] == [
        {"path": "hazards.collapse", "message": 'Expected one of "none", "moderate", "severe".'}
    ]
