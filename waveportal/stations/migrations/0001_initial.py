import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                ("slug", models.SlugField(max_length=60, unique=True)),
                ("description", models.TextField(blank=True)),
                (
                    "lat",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ]
                    ),
                ),
                (
                    "lon",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ]
                    ),
                ),
                ("depth", models.FloatField(blank=True, null=True)),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                ("anemometer_height", models.FloatField(blank=True, null=True)),
                ("sector_from", models.FloatField(blank=True, null=True)),
                ("sector_to", models.FloatField(blank=True, null=True)),
                (
                    "profile",
                    models.CharField(
                        choices=[
                            ("open-sea", "Open sea"),
                            ("caspian", "Caspian Sea"),
                            ("persian-gulf", "Persian Gulf"),
                        ],
                        default="open-sea",
                        max_length=30,
                    ),
                ),
                ("thresholds", models.JSONField(blank=True, default=dict)),
                ("shoreline", models.JSONField(blank=True, null=True)),
                ("fetch_table", models.JSONField(blank=True, null=True)),
                ("mappings", models.JSONField(blank=True, default=dict)),
                ("publisher", models.CharField(blank=True, max_length=200)),
                (
                    "licence",
                    models.CharField(
                        choices=[
                            ("CC-BY-4.0", "Creative Commons Attribution 4.0"),
                            ("CC-BY-SA-4.0", "Creative Commons Attribution-ShareAlike 4.0"),
                            ("CC-BY-NC-4.0", "Creative Commons Attribution-NonCommercial 4.0"),
                            ("CC0-1.0", "Public domain (CC0 1.0)"),
                            ("ODbL-1.0", "Open Database Licence 1.0"),
                            ("OGL-UK-3.0", "Open Government Licence 3.0"),
                        ],
                        default="CC-BY-4.0",
                        max_length=30,
                    ),
                ),
                ("public", models.BooleanField(default=False)),
                ("simulated", models.BooleanField(default=False)),
                ("modified", models.DateTimeField(auto_now=True)),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="WorkLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                ("hs", models.FloatField(blank=True, null=True)),
                ("tp", models.FloatField(blank=True, null=True)),
                ("wind_speed", models.FloatField(blank=True, null=True)),
                ("hours", models.FloatField(default=1)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="work_limits",
                        to="stations.station",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("station", "name"), name="one_work_limit")
                ],
            },
        ),
    ]
