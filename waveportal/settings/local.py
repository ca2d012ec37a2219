"""One machine, on loopback: what `waveportal serve` runs."""

import os

from waveportal.data_dir import secret_key
from waveportal.settings import base
from waveportal.settings.base import *  # noqa: F403

base.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
SECRET_KEY = os.environ.get("WAVEPORTAL_SECRET_KEY") or secret_key(base.DATA_DIR)
ALLOWED_HOSTS = [*base.ALLOWED_HOSTS, "127.0.0.1", "localhost", "[::1]"]
