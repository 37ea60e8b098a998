import json
import subprocess
import sys
from pathlib import Path

CLIENT = Path(__file__).parents[2] / "examples/post_inspections.py"
TAGS = {"green": 173, "yellow": 177, "red": 119, "none": 90}


def test_the_turkiye_survey_is_tagged_and_posting_it_again_changes_nothing(
    installation, reference_data
):
    file = reference_data / "data/buildings/turkiye-2023-inspections.jsonl"
    installation.run("add_campaign", "town")
    token = installation.token()
    installation.serve()

    def post():
        done = subprocess.run(
            [sys.executable, CLIENT, installation.url, "town", file],
            env=installation.environment | {"QUAKETAG_TOKEN": token},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr + installation.log
        return json.loads(done.stdout)

    def buildings():
        path, found = "/api/v1/campaigns/town/buildings/?limit=500", {}
        while path:
            page = installation.request(path, token=token)[1]
            found |= {building["id"]: building for building in page["results"]}
            path = page["next"] and page["next"].removeprefix(installation.url)
        return found

    first = post()
    assert first["sent"] == {"stored": 559, "already_stored": 0, "refused": 0}
    assert (first["summary"]["tags"], first["summary"]["inspections"]) == (TAGS, 559)
    tagged = buildings()
    rows = [json.loads(line) for line in file.read_text().splitlines()]
    assert {key: building["tag"] for key, building in tagged.items()} == {
        row["inspection"]["building"]["id"]: row["expected"]["tag"] for row in rows
    }

    second = post()
    assert second["sent"] == {"stored": 0, "already_stored": 559, "refused": 0}
    assert (second["summary"], buildings()) == (first["summary"], tagged)
