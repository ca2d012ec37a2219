from django.urls import path

from waveportal.mapping import views

app_name = "mapping"
urlpatterns = [path("files/<int:pk>/", views.preview, name="preview")]
