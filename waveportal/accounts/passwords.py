"""Generated passwords. There is no default one."""

import secrets

from waveportal.accounts.models import Role, User

ADMINISTRATOR = "admin"


def set_new_password(user: User) -> str:
    password = secrets.token_hex(10)
    user.set_password(password)
    user.save()
    return password


def create_administrator() -> str | None:
    """Makes the first account and returns its password, unless there are accounts already."""
    if User.objects.exists():
        return None
    return set_new_password(User(username=ADMINISTRATOR, role=Role.ENGINEER, is_superuser=True))
