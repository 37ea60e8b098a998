import json
from io import StringIO

import pytest
from django.core.management import call_command

from tests.support.town import Town


@pytest.fixture
def empty(transactional_db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def town(empty):
    """Outside a transaction, as a backup's snapshot must be."""
    return Town()


@pytest.fixture
def quaketag():
    """Runs a command; gives its JSON, and what it warned of."""

    def run(*arguments):
        out, err = StringIO(), StringIO()
        call_command(*map(str, arguments), "--json", stdout=out, stderr=err)
        return json.loads(out.getvalue()) | {"warning": err.getvalue()}

    return run


@pytest.fixture
def start_afresh(settings, tmp_path):
    def forget_everything():
        call_command("flush", interactive=False, verbosity=0)
        settings.MEDIA_ROOT = settings.MEDIA_ROOT.with_name(settings.MEDIA_ROOT.name + "-new")

    return forget_everything
