import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import services
from tests.support.installation import Installation
from tests.support.migrated import DATABASE, migrated_database

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.support.every_act")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """`-m database` selects the tests to repeat on the other database."""
    for item in items:
        fixtures = set(item.fixturenames)
        uses_database = item.get_closest_marker("django_db") or fixtures & {
            "db",
            "transactional_db",
        }
        if uses_database and "browser" not in fixtures:
            item.add_marker(pytest.mark.database)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("QUAKETAG_TEST_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"No test may be skipped here: {report.longrepr}"
    # Bad input reaches the captured log, and xdist cannot send a lone surrogate between processes.
    report.sections = [
        (title, text.encode(errors="backslashreplace").decode()) for title, text in report.sections
    ]
    return report


@pytest.fixture(scope="session")
def migrated(pytestconfig, tmp_path_factory):
    cache = getattr(pytestconfig, "cache", None)
    return migrated_database(cache.mkdir("migrated") if cache else tmp_path_factory.mktemp("db"))


@pytest.fixture(scope="session")
def django_db_keepdb(request, django_db_modify_db_settings):
    """On SQLite, start from the migrated copy. It goes with the tests' scratch folder."""
    from django.db import connection

    if connection.vendor == "sqlite":
        shutil.copy(request.getfixturevalue("migrated"), connection.settings_dict["TEST"]["NAME"])
    return connection.vendor == "sqlite"


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("QUAKETAG_REFERENCE_DATA")
    if not folder:
        pytest.skip("QUAKETAG_REFERENCE_DATA is not set")
    return Path(folder)


@pytest.fixture
def town(db, settings, tmp_path):
    from tests.support.town import Town

    settings.MEDIA_ROOT = tmp_path / "files"
    return Town()


@pytest.fixture
def postgres():
    """The address of an empty database."""
    if not services.postgres_url():
        pytest.skip("PostgreSQL was not found; set QUAKETAG_TEST_POSTGRES_URL")
    with services.scratch_database() as url:
        yield url


@pytest.fixture
def redis(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server was not found")
    server = services.Redis(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture
def install(tmp_path):
    """Makes installations with the given environment, and stops them afterwards."""
    with ExitStack() as stack:

        def make(name="installation", **environment):
            installation = Installation(tmp_path / name, **environment)
            stack.callback(installation.stop)
            return installation

        yield make


@pytest.fixture
def unused(install):
    """An embedded installation with no data folder yet."""
    return install("embedded")


@pytest.fixture
def embedded(unused, migrated):
    (unused.folder / "data").mkdir(mode=0o700)
    shutil.copy(migrated, unused.folder / "data" / DATABASE)
    return unused


@pytest.fixture
def production(postgres, redis, install):
    return install("production", DATABASE_URL=postgres, REDIS_URL=redis.url)


@pytest.fixture(params=["embedded", "production"])
def installation(request):
    return request.getfixturevalue(request.param)
