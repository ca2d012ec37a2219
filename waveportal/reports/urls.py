from django.urls import path

from waveportal.reports.views import report
from waveportal.reports.work_limits import work_limits

app_name = "reports"
urlpatterns = [
    path("stations/<slug:slug>/report/", report, name="report"),
    path("stations/<slug:slug>/limits/", work_limits, name="limits"),
]
