import pytest

from inspections.guards import rates


@pytest.fixture(autouse=True)
def fresh_rate_limits():
    """Tests share a process and reuse ids, so one's requests would count against the next's."""
    rates.forget()
