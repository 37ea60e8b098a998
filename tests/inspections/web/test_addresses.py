from uuid import UUID

import pytest

from tests.support.documents import inspection


@pytest.mark.parametrize("spelt", [lambda id: str(id).upper(), lambda id: id.hex])
def test_an_id_is_found_as_it_was_sent(town, spelt):
    document, api = inspection("red"), town.api()
    id, building = (spelt(UUID(part["id"])) for part in (document, document["building"]))
    town.send(document | {"id": id, "building": {"id": building}})
    assert api.get(f"{town.api_url}inspections/{id}/").json()["result"]["tag"] == "red"
    assert api.get(f"{town.api_url}buildings/{building}/").json()["tag"] == "red"


def test_a_post_without_the_last_slash_is_not_turned_into_a_get(town):
    """That GET would answer 200, which a client takes for "stored before"."""
    answer = town.api().post(f"{town.api_url}inspections?a=1", inspection())
    assert (answer.status_code, answer["Location"]) == (308, f"{town.api_url}inspections/?a=1")
    assert town.api().post(f"{town.api_url}nothing", {}).status_code == 404


def test_nor_is_a_post_that_is_sent_on_to_https(town, settings):
    settings.SECURE_SSL_REDIRECT = True
    answer = town.api().post(f"{town.api_url}inspections/", inspection())
    assert (answer.status_code, answer["Location"][:8]) == (308, "https://")
