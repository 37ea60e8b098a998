"""Waits for slow clients on an event loop, so that a thread only ever gets a whole request.

granian's WSGI interface would hold a thread for as long as a client took. Django's ASGI handler
starts a thread for each request, and reads a streamed answer into memory.
"""

from collections.abc import Awaitable, Callable
from typing import Any

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# In the WSGI environment of a request that was let in before its body was read.
ADMITTED = "quaketag.admitted"
