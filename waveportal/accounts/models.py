import hashlib
import secrets

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone


class Role(models.IntegerChoices):
    PUBLIC = 0
    STAFF = 1
    ENGINEER = 2


class User(AbstractUser):
    role = models.PositiveSmallIntegerField(
        choices=[(Role.STAFF.value, "Staff"), (Role.ENGINEER.value, "Engineer")],
        default=Role.STAFF,
        help_text="Staff read everything. Engineers also upload, review, publish and manage.",
    )

    def __str__(self) -> str:
        return self.get_full_name() or self.username


class ApiToken(models.Model):
    """Only a hash is kept. The secret is long and random, so a fast hash is enough."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)
    last_used = models.DateTimeField(null=True)
    revoked = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> str:
        """Makes a token and returns its secret, which cannot be had again."""
        secret = f"wp_{secrets.token_urlsafe(32)}"
        cls.objects.create(user=user, name=name, digest=_digest(secret))
        return secret

    @classmethod
    def user_of(cls, secret: str) -> User | None:
        valid = cls.objects.filter(digest=_digest(secret), revoked=None, user__is_active=True)
        if token := valid.select_related("user").first():
            valid.update(last_used=timezone.now())
        return token.user if token else None


class Counter(models.Model):
    """How often something was done in a window of time."""

    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
