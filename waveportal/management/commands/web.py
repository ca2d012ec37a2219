from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandParser

from waveportal.serving import commands


class Command(BaseCommand):
    help = "Runs the web server alone."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--bind", default="127.0.0.1:8000", metavar="HOST:PORT")

    def handle(self, *args: Any, bind: str, **options: Any) -> None:
        call_command("collectstatic", verbosity=0, interactive=False)
        commands.become(commands.web(bind))
