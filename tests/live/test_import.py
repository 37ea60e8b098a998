import json
import urllib.request

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.support.services import wait_for

ROWS = 10_000


def test_an_import_outlives_its_worker(embedded):
    """No row has an id and each is there twice, so only the matching can keep the count right."""
    embedded.run("add_campaign", "town")
    token = embedded.token("chief", role="coordinator")
    embedded.serve("web")
    rows = (f"{40 + n // 2 / 1e5:.5f},20,{'x' * 300}\n" for n in range(ROWS))
    file = SimpleUploadedFile("register.csv", "".join(["lat,lon,remark\n", *rows]).encode())
    route = "/api/v1/campaigns/town/"
    request = urllib.request.Request(
        f"{embedded.url}{route}imports/",
        encode_multipart(BOUNDARY, {"file": file, "start": "true"}),
        {"Authorization": f"Bearer {token}", "Content-Type": MULTIPART_CONTENT},
    )
    with urllib.request.urlopen(request, timeout=120) as answer:
        url = f"{route}imports/{json.load(answer)['id']}/"

    def state():
        return embedded.request(url, token=token)[1]

    worker = embedded.start("worker", "bulk")
    wait_for(lambda: state()["percent"] > 30, "the first buildings", timeout_s=300)
    worker.kill()
    embedded.start("worker", "bulk")
    report = wait_for(lambda: state()["report"], "the report", timeout_s=300)
    assert (report["imported"], report["updated"]) == (ROWS, 0)
    assert embedded.request(f"{route}summary/", token=token)[1]["buildings"] == ROWS
