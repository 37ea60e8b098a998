import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("QUAKETAG_REFERENCE_DATA")
    if not folder:
        pytest.skip("QUAKETAG_REFERENCE_DATA is not set")
    return Path(folder)
