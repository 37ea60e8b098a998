"""What `quaketag web` serves: the WSGI application, behind a front that waits for slow clients."""

from config import wsgi
from config.environment import stall_s, web_threads
from config.front.application import Front
from config.lan import local_network
from config.lan.gate import gate

application = Front(
    gate(wsgi.application) if local_network() else wsgi.application,
    threads=web_threads(),
    stall_s=stall_s(),
)
