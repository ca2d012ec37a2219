import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("stations", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Fit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("audience", models.CharField(max_length=10)),
                ("kind", models.CharField(max_length=30)),
                ("options", models.JSONField(default=dict)),
                ("basis", models.CharField(max_length=32)),
                ("campaigns", models.JSONField(default=list)),
                ("file", models.CharField(blank=True, max_length=200)),
                ("message", models.TextField(blank=True)),
                ("settings", models.JSONField(default=dict)),
                ("version", models.CharField(max_length=20)),
                ("made", models.DateTimeField(auto_now=True)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fits",
                        to="stations.station",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("station", "audience", "kind"), name="one_fit")
                ],
            },
        ),
    ]
