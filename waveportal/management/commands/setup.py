from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from waveportal.accounts.passwords import ADMINISTRATOR, create_administrator
from waveportal.backup.schema import applied_migrations, require_known


class Command(BaseCommand):
    help = "Brings the database up to date, and makes the administrator's account on first use."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        require_known(applied_migrations(), "The database")
        call_command("migrate", verbosity=0, skip_checks=True)
        if password := create_administrator():
            self.stdout.write("The administrator's account is shown only this once:")
            self.stdout.write(f"  Username: {ADMINISTRATOR}\n  Password: {password}")
