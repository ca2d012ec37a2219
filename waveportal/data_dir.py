"""Where an installation keeps its data, and which settings it runs under."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def data_dir() -> Path:
    chosen = os.environ.get("WAVEPORTAL_DATA_DIR") or "~/.local/share/waveportal"
    return Path(chosen).expanduser().resolve()


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first use."""
    path = folder / "secret_key"
    if not path.exists():
        # Linking a finished file lets two processes start at once and still agree.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def choose_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "waveportal.settings.local")
