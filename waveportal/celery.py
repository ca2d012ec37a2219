"""The Celery app: a task per kind of job, and the sweep that mends what the broker lost."""

import logging
import os
import warnings
from pathlib import Path
from typing import Any

from celery import Celery, bootsteps

from waveportal.data_dir import choose_settings
from waveportal.jobs.kinds import KINDS

SWEEP_SECONDS = 2.0
logger = logging.getLogger(__name__)


def _configuration() -> dict[str, Any]:
    from django.conf import settings

    return {
        "broker_url": settings.BROKER_URL,
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "broker_transport_options": {"socket_connect_timeout": 2, "socket_timeout": 10},
        "task_ignore_result": True,
        "task_publish_retry": False,
        "worker_enable_remote_control": False,
        "worker_hijack_root_logger": False,
        "worker_max_memory_per_child": 600_000,  # kB, checked between tasks
        "worker_prefetch_multiplier": 1,
        "worker_proc_alive_timeout": 60,
    }


def _run(job_id: int) -> None:
    from waveportal.jobs.runner import run

    run(job_id)


class _Sweeper(bootsteps.StartStopStep):
    """Runs in each worker's main process, so it goes on while every child is busy."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        self.timer = consumer.timer.call_repeatedly(SWEEP_SECONDS, self.sweep)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()

    def sweep(self) -> None:
        from django.db import connections

        from waveportal.jobs.sweep import sweep

        try:
            sweep()
            if alive := os.environ.get("WAVEPORTAL_ALIVE_FILE"):  # for a container's health check
                Path(alive).touch()
        except Exception:
            logger.exception("The sweep failed, and will be tried again")
        finally:
            connections.close_all()  # A child forked later must not inherit a connection.


choose_settings()
# Celery's advice names an option that `waveportal serve` has not got. The image runs as non-root.
warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
app = Celery("waveportal")
app.add_defaults(_configuration)
app.steps["consumer"].add(_Sweeper)
for _kind in KINDS:
    app.task(name=f"waveportal.{_kind}")(_run)
