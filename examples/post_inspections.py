"""Send a JSON Lines file of inspections to a quaketag server, and wait for their tags.

    QUAKETAG_TOKEN=... python post_inspections.py http://127.0.0.1:8000 my-town inspections.jsonl

A line is an inspection, or an object that holds one under "inspection". Running it again is
harmless. It needs only Python's standard library.
"""

import argparse
import json
import os
import sys
import time
import urllib.error
import urllib.request
from collections import Counter
from pathlib import Path
from typing import Any

BATCH_SIZE = 100
ATTEMPTS = 6
WAIT_FOR_TAGS_S = 300


def call(url: str, token: str, body: object = None) -> Any:
    """GET, or POST a body. Ids are the client's, so sending again after any failure is safe."""
    request = urllib.request.Request(
        url,
        data=None if body is None else json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
    )
    for attempt in range(ATTEMPTS):
        try:
            with urllib.request.urlopen(request, timeout=120) as answer:
                return json.load(answer)
        except urllib.error.HTTPError as error:
            if error.code < 500 and error.code != 429:
                sys.exit(f"Refused with {error.code}: {error.read().decode(errors='replace')}")
            print(f"{error}; trying again", file=sys.stderr)
        except (OSError, ValueError) as error:
            print(f"{error}; trying again", file=sys.stderr)
        time.sleep(2**attempt / 2)
    sys.exit(f"No usable answer from {url}.")


def read_inspections(path: Path) -> list[Any]:
    inspections = []
    try:
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeError) as error:
        sys.exit(f"Cannot read {path} as UTF-8 text: {error}")
    for number, line in enumerate(lines, start=1):
        if line.strip():
            try:
                row = json.loads(line)
            except ValueError as error:
                sys.exit(f"Line {number} is not JSON: {error}")
            inspections.append(row.get("inspection", row) if isinstance(row, dict) else row)
    return inspections


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").partition("\n")[0])
    parser.add_argument("server")
    parser.add_argument("campaign")
    parser.add_argument("file", type=Path)
    arguments = parser.parse_args()
    token = os.environ.get("QUAKETAG_TOKEN") or sys.exit("Set QUAKETAG_TOKEN.")
    campaign_url = f"{arguments.server.rstrip('/')}/api/v1/campaigns/{arguments.campaign}"

    inspections = read_inspections(arguments.file)
    outcomes: Counter[str] = Counter(stored=0, already_stored=0, refused=0)
    for start in range(0, len(inspections), BATCH_SIZE):
        batch = inspections[start : start + BATCH_SIZE]
        for item in call(f"{campaign_url}/inspections/", token, batch)["results"]:
            outcomes[{201: "stored", 200: "already_stored"}.get(item["status"], "refused")] += 1
            if "error" in item:
                print(f"{item['id']}: {json.dumps(item['error'])}", file=sys.stderr)

    deadline = time.monotonic() + WAIT_FOR_TAGS_S
    while (summary := call(f"{campaign_url}/summary/", token))["pending"]:
        if time.monotonic() > deadline:
            break
        time.sleep(0.5)
    print(json.dumps({"sent": outcomes, "summary": summary}, indent=2))
    sys.exit(1 if outcomes["refused"] else 0)


if __name__ == "__main__":
    main()
