from django.db import models


class Fit(models.Model):
    """A model fitted to what one audience sees, or the `message` that says why there is none.

    `basis` is a digest of all that it rests on, and `campaigns` are those whose data went in.
    """

    station = models.ForeignKey("stations.Station", models.CASCADE, related_name="fits")
    audience = models.CharField(max_length=10)
    kind = models.CharField(max_length=30)
    options = models.JSONField(default=dict)
    basis = models.CharField(max_length=32)
    campaigns = models.JSONField(default=list)
    file = models.CharField(max_length=200, blank=True)
    message = models.TextField(blank=True)
    settings = models.JSONField(default=dict)
    version = models.CharField(max_length=20)
    made = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["station", "audience", "kind"], name="one_fit")
        ]

    def __str__(self) -> str:
        return self.kind
