from django.urls import URLPattern, include, path
from django.views.generic import RedirectView

from waveportal.api import page
from waveportal.api.gate import gated
from waveportal.api.root import api, no_such_route

_routes = [
    path(str(each.pattern), gated(each.callback), name=each.name)
    for each in api.urls[0]
    if isinstance(each, URLPattern) and each.name != "api-root"
]

app_name = "api"
urlpatterns = [
    path("stations/<slug:slug>/data/", page.station_page, name="station_page"),
    path("api/v1/", RedirectView.as_view(pattern_name="api:openapi-view"), name="api-root"),
    path("api/v1/", include(_routes)),
    path("api/v1/<path:rest>", gated(no_such_route), name="no_such_route"),
]
