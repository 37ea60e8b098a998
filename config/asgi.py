"""What `quaketag web` serves: the WSGI application, behind a front that waits for slow clients."""

import gc

from django.urls import get_resolver

from config import wsgi
from config.environment import stall_s, web_threads
from config.front.application import Front
from config.lan import local_network
from config.lan.gate import gate
from config.memory import keep_memory_low
from inspections.jobs.kinds import kinds

# Loaded now, or the first inspection that each process is sent would wait for them.
get_resolver().url_patterns  # noqa: B018
kinds()
# A batch is many small objects without cycles. The default looks for cycles after every 700.
gc.set_threshold(50_000)
keep_memory_low()

application = Front(
    gate(wsgi.application) if local_network() else wsgi.application,
    threads=web_threads(),
    stall_s=stall_s(),
)
