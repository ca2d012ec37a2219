from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from waveportal.backup.write import write_backup


class Command(BaseCommand):
    help = "Writes the database and every stored file to one zip. The site may keep running."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        count = write_backup(file)
        self.stdout.write(f"Wrote the database and {count:,} files to {file}.")
