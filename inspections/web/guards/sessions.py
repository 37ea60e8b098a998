"""Django's database sessions, kept as `Device` rows and renewed by use."""

import time
from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends import db
from django.http import HttpRequest

from inspections.models.devices import Device
from inspections.web.guards.rates import address_of

# Noting every use would turn each read into a write.
USE_NOTED_EVERY_S = 600
_USE = "last_use"


class SessionStore(db.SessionStore):
    @classmethod
    def get_model_class(cls) -> type[Device]:
        return Device

    def _validate_session_key(self, key: str | None) -> bool:
        """A cookie can spell NUL, which PostgreSQL cannot look up."""
        return key is not None and len(key) >= 8 and key.isascii() and key.isalnum()

    def create_model_instance(self, data: dict[str, Any]) -> Device:
        session: Any = super().create_model_instance(data)
        stored: Any = Device.objects.filter(pk=session.pk).values("uuid", "created_at").first()
        use = data.get(_USE, {})
        return Device(
            session_key=session.session_key,
            session_data=session.session_data,
            expire_date=session.expire_date,
            user_id=data.get(SESSION_KEY),
            user_agent=use.get("user_agent", ""),
            address=use.get("address", ""),
            **(stored or {}),
        )


def note_use(request: HttpRequest) -> None:
    """Note use in the session, so that Django stores it and its cookie with a fresh expiry."""
    session = request.session
    if not session.accessed or SESSION_KEY not in session:
        return
    if abs(time.time() - session.get(_USE, {}).get("at", 0)) < USE_NOTED_EVERY_S:
        return
    # This very request may have cut the device off.
    if session.session_key is None or session.exists(session.session_key):
        agent = request.META.get("HTTP_USER_AGENT", "")[:300]
        session[_USE] = {
            "at": time.time(),
            "address": address_of(request),
            "user_agent": "".join(filter(str.isprintable, agent)),
        }
