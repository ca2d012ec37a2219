from django.urls import path

from waveportal.forecast.views import forecast

app_name = "forecast"
urlpatterns = [path("stations/<slug:slug>/forecast/", forecast, name="forecast")]
