"""The local settings in a scratch folder, with no broker: `run_jobs` does a worker's part."""

import atexit
import shutil
import tempfile
from unittest import mock

_folder = tempfile.mkdtemp(prefix="waveportal-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
with mock.patch.dict("os.environ", WAVEPORTAL_DATA_DIR=_folder, DATABASE_URL="", REDIS_URL=""):
    from waveportal.settings.local import *  # noqa: F403

ALLOWED_HOSTS = ["testserver"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STATIC_ROOT = None
WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = True
