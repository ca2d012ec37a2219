import os
from pathlib import Path

import pytest
from hypothesis import settings

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """The folder of real measurement files, which are not part of the project."""
    if not SAMPLES.is_dir():
        pytest.skip("the real sample files are not in ../shared/samples")
    return SAMPLES


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _forbid_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _forbid_skip_in_ci((yield))


def _forbid_skip_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI: {report.longrepr}"
    return report
