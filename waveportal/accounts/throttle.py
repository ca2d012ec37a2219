"""Rate limits, counted in the database so that every web process sees the same count."""

import hashlib
import math
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone

from waveportal.accounts.models import Counter


def hit(key: str, limit: int, seconds: int) -> int:
    """Counts one use. Returns 0 within the limit, and past it the seconds left to wait."""
    now = timezone.now()
    with transaction.atomic():
        Counter.objects.filter(expires__lte=now).delete()
        counter, _ = Counter.objects.select_for_update().get_or_create(
            key=_hashed(key), defaults={"expires": now + timedelta(seconds=seconds)}
        )
        if counter.count >= limit:
            return max(1, math.ceil((counter.expires - now).total_seconds()))
        Counter.objects.filter(key=counter.key).update(count=F("count") + 1)
    return 0


def forgive(key: str) -> None:
    """Takes back one use."""
    Counter.objects.filter(key=_hashed(key), count__gt=0).update(count=F("count") - 1)


def client_address(request: HttpRequest) -> str:
    """X-Forwarded-For is believed only as far back as our own proxies wrote it."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    hops = [*filter(None, map(str.strip, forwarded)), request.META.get("REMOTE_ADDR", "")]
    return hops[max(0, len(hops) - 1 - settings.TRUSTED_PROXIES)]


def _hashed(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
