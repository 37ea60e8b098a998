import pytest

from inspections.services.decisions import decide


@pytest.fixture
def rule(town):
    """Decide on a building as it now stands; gives the building afterwards."""

    def make(building, kind="override", **ruling):
        building.refresh_from_db()
        ruling = {"reason": "Seen on site.", "reviewer": town.user("reviewer"), **ruling}
        decide(building=building, revision=building.revision, kind=kind, **ruling)
        building.refresh_from_db()
        return building

    return make
