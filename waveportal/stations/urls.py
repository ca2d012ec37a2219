from django.urls import path

from waveportal.stations import views

app_name = "stations"
urlpatterns = [
    path("new-station/", views.create, name="new"),
    path("stations/<slug:slug>/settings/", views.edit, name="edit"),
]
