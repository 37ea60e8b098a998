import pytest

from inspections.web.guards import counters, rates


@pytest.fixture
def one_minute(monkeypatch):
    """The whole test falls within one minute of the rate limits. Calling it starts the next."""
    window = [0]
    monkeypatch.setattr(counters, "current_window", lambda: window[-1])
    rates.forget()
    yield lambda: window.append(len(window))
    rates.forget()
