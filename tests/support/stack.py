"""The services of docker/compose.yaml as plain processes on loopback, by their own commands."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest
import requests
import yaml

from tests.support.server import environment, wait_for

ROOT = Path(__file__).resolve().parents[2]
SERVICES = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Postgres:
    def __init__(self):
        if not (found := sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))):
            pytest.skip("PostgreSQL is not installed")
        self.bin, self.port = found[-1].parent, free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="postgres-"))
        self.user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--username=waveportal", "--auth=trust", "--no-sync", "-E", "UTF8")
        self.control("start")

    def control(self, action):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c fsync=off"
        self._run("pg_ctl", action, "--wait", "--log", self.folder / "log", "--options", options)

    def new_database(self):
        name, server = f"db{secrets.token_hex(4)}", f"postgres://waveportal@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def remove(self):
        self.control("stop")
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self.bin / program, "--pgdata", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd="/", check=True, stdout=subprocess.DEVNULL)


class Stack:
    """Each process has a data folder of its own: they share the database, broker and storage."""

    def __init__(self, folder, database_url):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is not installed")
        self.folder, self.processes = Path(folder), {}
        self.faults = self.folder / "faults"
        self.faults.mkdir()
        self.port, self.redis_port = free_port(), free_port()
        storage = {
            "BACKEND": "tests.support.faulty_storage.FaultyStorage",
            "OPTIONS": {"location": str(self.folder / "files"), "faults": str(self.faults)},
        }
        self.environment = environment(
            PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            PYTHONPATH=ROOT,
            DJANGO_SETTINGS_MODULE="waveportal.settings.production",
            DATABASE_URL=database_url,
            REDIS_URL=f"redis://127.0.0.1:{self.redis_port}/0",
            WAVEPORTAL_SECRET_KEY=secrets.token_urlsafe(48),
            WAVEPORTAL_HOSTS="127.0.0.1",
            WAVEPORTAL_STORAGE=json.dumps(storage),
            WAVEPORTAL_API_RATE=100_000,
            WAVEPORTAL_JOB_STALE_SECONDS=4,
            WAVEPORTAL_WEB_PROCESSES=2,
            WAVEPORTAL_WORKER_PROCESSES=1,
        )

    def run(self, *command):
        done = subprocess.run(command, capture_output=True, text=True, **self._context("command"))
        assert done.returncode == 0, done.stderr
        return done.stdout

    def shell(self, code):
        return self.run("waveportal", "manage", "shell", "--verbosity=0", "-c", code).strip()

    def start(self, name):
        """`name` is a service, with a number after a space for a further copy of it."""
        command = [
            word.replace("0.0.0.0:8000", f"127.0.0.1:{self.port}")
            for word in SERVICES[name.split()[0]]["command"]
        ]
        if name == "redis":
            command += ["--bind", "127.0.0.1", "--port", str(self.redis_port)]
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                command, stdout=log, stderr=log, process_group=0, **self._context(name)
            )
        if name == "web":
            wait_for(self._healthy, "the web server")

    def kill(self, *names):
        for name in names or list(self.processes):
            process = self.processes.pop(name)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def request(self, method, path, token=None, **arguments):
        headers = {"X-Forwarded-Proto": "https"}
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        address = f"http://127.0.0.1:{self.port}{path}"
        return requests.request(method, address, headers=headers, timeout=60, **arguments)

    def _healthy(self):
        assert self.processes["web"].poll() is None, (self.folder / "web.log").read_text()
        with suppress(requests.ConnectionError):
            return self.request("GET", "/healthz").ok

    def _context(self, name):
        (home := self.folder / name).mkdir(exist_ok=True)
        own = {"WAVEPORTAL_DATA_DIR": str(home), "WAVEPORTAL_ALIVE_FILE": str(home / "alive")}
        return {"cwd": home, "env": self.environment | own}
