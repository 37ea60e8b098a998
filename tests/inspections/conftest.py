import pytest

from inspections.core.services.decisions import decide
from inspections.web.guards import rates


@pytest.fixture(autouse=True)
def fresh_rate_limits():
    """Tests share a process and reuse ids, so one's requests would count against the next's."""
    rates.forget()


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
