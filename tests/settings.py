"""The product's settings, cut off from any real installation."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from tests.support.services import postgres_url

_scratch = Path(tempfile.mkdtemp(prefix="quaketag-tests-"))
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["QUAKETAG_DATA_DIR"] = str(_scratch)
for _name in ("DATABASE_URL", "REDIS_URL", "QUAKETAG_PASSWORD"):
    os.environ.pop(_name, None)
_ON_POSTGRESQL = os.environ.get("QUAKETAG_TEST_DATABASE") == "postgresql"
if _ON_POSTGRESQL:
    os.environ["DATABASE_URL"] = postgres_url()

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

os.environ.pop("DATABASE_URL", None)
_name = f"quaketag_test_{os.getpid()}" if _ON_POSTGRESQL else str(_scratch / "test.sqlite3")
DATABASES["default"] |= {"TEST": {"NAME": _name}, "CONN_MAX_AGE": 0}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
