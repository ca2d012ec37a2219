import errno
import json

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.test import Client
from django.utils import timezone

from tests.support.site import as_csv, make_station, run_jobs, simulated_sea
from waveportal.accounts.models import ApiToken
from waveportal.campaigns.models import Campaign

URL = "/api/v1/stations/harbour/campaigns"


@pytest.fixture(autouse=True)
def harbour():
    return make_station()


def send(client, start="2024-01-01", **fields):
    file = ContentFile(as_csv(simulated_sea(start)).encode(), "sea.csv")
    return client.post(URL, {"files": [file], **fields})


def test_a_script_uploads_follows_its_job_and_reads_the_draft(script, client):
    response = send(script, name="Winter", settings=json.dumps({"depth": 25}))
    assert response.status_code == 202
    receipt = response.json()
    assert (receipt["campaign"]["name"], receipt["job"]["state"]) == ("Winter", "queued")
    assert Campaign.objects.get().settings().depth == 25
    run_jobs()
    job = script.get(receipt["job"]["url"]).json()
    assert (job["state"], job["files_refused"], job["files"][0]["rows_read"]) == ("done", 0, 96)
    assert script.get("/api/v1/stations/harbour").json()["records"] == 96
    assert client.get("/api/v1/stations/harbour").status_code == 404
    assert client.get(receipt["job"]["url"]).status_code == 401


def test_files_are_added_to_a_campaign_and_a_repeat_adds_nothing(script):
    campaign = send(script).json()["campaign"]["id"]
    assert send(script, "2024-02-01", campaign=campaign).status_code == 202
    run_jobs()
    again = send(script, campaign=campaign)
    assert again.status_code == 200
    assert (again.json()["job"], again.json()["repeated"]) == (None, ["sea.csv"])
    assert Campaign.objects.get().uploads.count() == 2


def test_the_job_names_a_refused_file_and_its_cause(script):
    good = ContentFile(as_csv(simulated_sea()).encode(), "sea.csv")
    receipt = script.post(URL, {"files": [good, ContentFile(b"\n", "blank.txt")]}).json()
    run_jobs()
    job = script.get(receipt["job"]["url"]).json()
    assert (job["state"], job["files_refused"]) == ("done", 1)
    assert (job["files"][0]["name"], job["files"][0]["error"]) == ("blank.txt", "the file is empty")


def test_only_an_engineers_live_token_uploads(client, engineer_client, staff, script):
    assert send(client).status_code == 401
    assert send(engineer_client).status_code == 401  # A cookie alone could be a forged request.
    staff_script = Client(headers={"Authorization": f"Bearer {ApiToken.issue(staff, 'own')}"})
    assert send(staff_script).status_code == 403
    ApiToken.objects.update(revoked=timezone.now())
    revoked = send(script)
    assert (revoked.status_code, revoked["WWW-Authenticate"]) == (401, "Bearer")
    assert not Campaign.objects.exists()


@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"files": []}, 400, "at least one file"),
        ({"settings": "depth=3"}, 400, "JSON object"),
        ({"settings": '{"dept": 3}'}, 400, "no setting called dept"),
        ({"settings": '{"depth": "deep"}'}, 400, "depth must be a number"),
        ({"settings": '{"depth": -3}'}, 400, "at least 0.1"),
        ({"settings": '{"columns": ["a"]}'}, 400, "columns must be an object"),
        ({"settings": '{"profile": "caspian"}'}, 400, "setting of the station"),
        ({"depth": "25"}, 400, "no field called 'depth'"),
        ({"name": "x" * 121}, 400, "at most 120"),
        ({"campaign": "first"}, 400, "whole number"),
        ({"campaign": "77"}, 404, "no campaign 77"),
    ],
)
def test_a_bad_request_names_its_fault_and_leaves_nothing(script, fields, status, cause):
    response = send(script, **fields)
    assert response.status_code == status
    assert cause in response.json()["detail"]
    assert not Campaign.objects.exists()


def test_a_body_that_is_no_form_is_refused(script):
    for kind in ("text/csv", "multipart/form-data"):
        assert script.generic("POST", URL, b"time,hs", kind).status_code == 400


def test_a_campaign_keeps_its_station_and_settings(script, harbour):
    elsewhere = make_station("elsewhere").campaigns.create(name="Theirs")
    assert send(script, campaign=elsewhere.pk).status_code == 404
    own = harbour.campaigns.create(name="Ours", options={"depth": 10})
    assert send(script, campaign=own.pk, settings='{"depth": 20}').status_code == 400
    assert send(script, campaign=own.pk, settings='{"depth": 10}').status_code == 202


def test_a_full_disk_gives_507_and_no_empty_campaign(script, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(default_storage, "save", full)
    response = send(script, "1999-01-01")
    assert response.status_code == 507
    assert "No space left on device" in response.json()["detail"]
    assert not Campaign.objects.exists()


def test_an_unknown_job_is_404(script):
    assert script.get(f"/api/v1/jobs/{10**30}").status_code == 404
