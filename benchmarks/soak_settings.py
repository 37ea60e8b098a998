"""The product's settings, with a clock that the soak can set for the installation alone.

It moves what Django and `time.time` tell. PostgreSQL's own clock and files' times stay right.
"""

import mmap
import os
import time
from datetime import UTC, datetime
from pathlib import Path

from django.utils import timezone

from config.settings import *  # noqa: F403

with Path(os.environ["SOAK_CLOCK_FILE"]).open("rb") as _file:
    _offset_s = memoryview(mmap.mmap(_file.fileno(), 8, access=mmap.ACCESS_READ)).cast("q")
_true_ns = time.time_ns

time.time_ns = lambda: _true_ns() + _offset_s[0] * 10**9
time.time = lambda: time.time_ns() / 10**9
timezone.now = lambda: datetime.fromtimestamp(time.time(), UTC)
