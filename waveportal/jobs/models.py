from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone

from waveportal.jobs.kinds import KINDS


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    WAITING = "waiting"  # for its children
    DONE = "done"
    FAILED = "failed"


UNFINISHED = (State.QUEUED, State.RUNNING, State.WAITING)


class Job(models.Model):
    """Two jobs with the same `lock` never run at once. `claim` names the run that owns the job."""

    kind = models.CharField(max_length=20)
    station = models.ForeignKey("stations.Station", models.CASCADE, related_name="jobs")
    campaign = models.ForeignKey(
        "campaigns.Campaign", models.CASCADE, null=True, related_name="jobs"
    )
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="children")
    payload = models.JSONField(default=dict)
    lock = models.CharField(max_length=80, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    claim = models.UUIDField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    progress = models.FloatField(default=0)
    step = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    created = models.DateTimeField(default=timezone.now)
    sent = models.DateTimeField(null=True)
    heartbeat = models.DateTimeField(null=True)
    ended = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["lock"], condition=Q(state="running") & ~Q(lock=""), name="one_run_per_lock"
            )
        ]

    def __str__(self) -> str:
        return KINDS[self.kind].label

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    def status(self) -> dict[str, Any]:
        """What a progress bar or a polling script is told."""
        state, progress, step = self.state, self.progress, self.step
        if state == State.WAITING:
            shares = list(self.children.values_list("progress", flat=True))
            state, progress = State.RUNNING, 0.05 + 0.8 * sum(shares) / max(len(shares), 1)
        elif state == State.QUEUED and not step:
            step = "Waiting for a worker"
        return {
            "id": self.pk,
            "state": str(state),
            "progress": round(progress, 3),
            "step": step,
            "attempts": self.attempts,
            "error": self.error,
        }
