import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from inspections.core.services.events import record_event
from inspections.models.tokens import Token

# Noting every use would turn each read into a write.
USE_NOTED_EVERY = timedelta(minutes=10)


@transaction.atomic
def issue_token(*, user: User, name: str = "") -> tuple[Token, str]:
    """The row, and the secret, which cannot be shown again."""
    secret = f"qt_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(user=user, name=name, sha256=hashed(secret))
    record_event("token.issued", campaign=None, actor=user, after={"id": str(token.uuid)})
    return token, secret


@transaction.atomic
def revoke_token(*, token: Token, actor: User | None) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record_event("token.revoked", campaign=None, actor=actor, before={"id": str(token.uuid)})


def revoke_tokens(*, tokens: QuerySet[Token], actor: User | None) -> None:
    for token in tokens.filter(revoked_at=None):
        revoke_token(token=token, actor=actor)


def use_token(secret: str) -> Token | None:
    live = Token.objects.select_related("user").filter(revoked_at=None, user__is_active=True)
    try:
        token = live.get(sha256=hashed(secret))
    except Token.DoesNotExist:
        return None
    now = timezone.now()
    if token.last_used_at is None or abs(now - token.last_used_at) > USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


def hashed(secret: str) -> str:
    """Hash a secret quickly: 192 random bits or more need no slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
