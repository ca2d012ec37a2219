from django.urls import include, path

_APPS = (
    "accounts",
    "campaigns",
    "jobs",
    "stations",
    "mapping",
    "review",
    "reports",
    "api",
    "forecast",
)

urlpatterns = [path("", include(f"waveportal.{app}.urls")) for app in (*_APPS, "dashboard")]
