from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from waveportal.data_dir import choose_settings

choose_settings()
application = get_wsgi_application()
get_resolver().check()  # Loads every view now, so that the first visitor does not wait for it.
