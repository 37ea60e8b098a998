"""Work the first days of L'Aquila 2009 through a real installation, and time each step.

A coordinator plans each day in Chromium, and the survey's tags are then posted over HTTP.
"""

import argparse
import csv
import json
import os
import random
import secrets
import shutil
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from uuid import uuid4

from load_site import QUAKETAG, Site, wait_until
from playwright.sync_api import Page, sync_playwright

TEAMS = 50
HAZARDS = ("collapse", "leaning", "structural", "falling", "ground", "neighbour")
GREEN, YELLOW, RED = {"falling": "none"}, {"falling": "moderate"}, {"structural": "severe"}
SEEN_AT_DAMAGE_STATE = (GREEN, GREEN, YELLOW, YELLOW, RED, RED)
RED_FROM_DAMAGE_STATE = 4


@contextmanager
def timed(step: str) -> Iterator[None]:
    started_s = time.perf_counter()
    yield
    print(f"{step}: {time.perf_counter() - started_s:.1f} s", flush=True)


def quaketag(*arguments: str) -> str:
    return subprocess.check_output([*QUAKETAG, *arguments], text=True)


def write_register(survey: Path, register: Path) -> dict[str, int]:
    """Gives each building's damage state. Neither it nor the rows' order reaches the register."""
    with survey.open() as file:
        rows = list(csv.DictReader(file))
    random.Random(0).shuffle(rows)
    with register.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "district", "longitude", "latitude", "BuildingClass"])
        for number, row in enumerate(rows):
            kept = (row[name] for name in ("PRO_COM", "Longitude", "Latitude", "BuildingClass"))
            writer.writerow([f"B{number}", *kept])
    return {f"B{number}": int(row["DamageState"]) for number, row in enumerate(rows)}


class Campaign:
    def __init__(self, port: int, token: str, damage: dict[str, int]) -> None:
        self.url, self.token, self.damage = f"http://127.0.0.1:{port}", token, damage

    def ask(self, path: str, body: object = None) -> Any:
        url = path if path.startswith("http") else f"{self.url}/api/v1/campaigns/laquila/{path}"
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        with urllib.request.urlopen(urllib.request.Request(url, data, headers)) as answer:
            return json.load(answer)

    def plan(self, page: Page) -> None:
        page.goto(f"{self.url}/c/laquila/dispatch/plans/")
        page.get_by_role("button", name="Show the rounds").click()
        page.get_by_role("button", name="Confirm and assign").click()
        page.get_by_text("The rounds are assigned.").wait_for()

    def inspect_the_assigned(self) -> list[int]:
        """Gives their damage states."""
        path = "buildings/?assigned=yes&visit=not_visited&limit=500"
        buildings: list[Any] = []
        while path:
            page = self.ask(path)
            path, buildings = page["next"], buildings + page["results"]
        states = [self.damage[building["external_id"]] for building in buildings]
        documents = [
            {
                "id": str(uuid4()),
                "building": {"id": building["id"]},
                "inspected_at": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
                "survey": {"hazards": dict.fromkeys(HAZARDS, "none") | SEEN_AT_DAMAGE_STATE[state]},
            }
            for building, state in zip(buildings, states, strict=True)
        ]
        for start in range(0, len(documents), 500):
            self.ask("inspections/", documents[start : start + 500])
        wait_until(lambda: not self.ask("summary/")["pending"], "the tags")
        return states

    def await_forecast(self) -> dict[str, int]:
        while not (forecast := self.ask("forecast/"))["is_current"]:
            time.sleep(1)
        return dict(forecast["totals"]["red"])


@contextmanager
def prepared(data: Path) -> Iterator[tuple[Campaign, Page]]:
    """With the register, the teams and the ShakeMap in place, and the coordinator signed in."""
    with tempfile.TemporaryDirectory() as folder:
        password, register = secrets.token_urlsafe(), Path(folder, "register.csv")
        os.environ.update(QUAKETAG_DATA_DIR=f"{folder}/data", QUAKETAG_PASSWORD=password)
        os.environ.update(DATABASE_URL="", REDIS_URL="")
        damage = write_register(data / "buildings/laquila-2009-survey.csv", register)
        quaketag("add_campaign", "laquila", "--name", "L'Aquila")
        made = quaketag("add_user", "ada", "--campaign=laquila", "--role=coordinator", "--token")
        with timed(f"Import {len(damage)} buildings"):
            quaketag("import_buildings", str(register), "--campaign=laquila")
        site = Site(None)
        with site.running(), sync_playwright() as driver:
            campaign = Campaign(site.port, made.splitlines()[-1], damage)
            for number in range(TEAMS):
                campaign.ask("teams/", {"name": f"Team {number + 1}"})
            page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.set_default_timeout(600_000)
            page.goto(f"{campaign.url}/accounts/login/?next=/c/laquila/forecast/")
            page.fill("[name=username]", "ada")
            page.fill("[name=password]", password)
            page.press("[name=password]", "Enter")
            page.get_by_text("It is too early").wait_for()
            with timed("Upload the ShakeMap, and see its forecast"):
                page.set_input_files("[name=grid]", data / "motions/laquila-2009-grid.xml")
                page.get_by_role("button", name="Upload").click()
                page.get_by_text("Replace the ShakeMap").wait_for()
                page.locator("#awaited").wait_for(state="detached")
                page.wait_for_load_state()
            yield campaign, page


def work_a_day(campaign: Campaign, page: Page, day: int) -> None:
    with timed(f"Day {day}: plan and confirm"):
        campaign.plan(page)
    with timed("  post and score its tags"):
        states = campaign.inspect_the_assigned()
    with timed("  the forecast follows"):
        red = campaign.await_forecast()
    found = sum(state >= RED_FROM_DAMAGE_STATE for state in states)
    print(f"  {found} of {len(states)} were red; the total is forecast as {red}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the reference data's folder `data`")
    parser.add_argument("--days", type=int, default=2)
    options = parser.parse_args()
    with prepared(options.data) as (campaign, page):
        for day in range(1, options.days + 1):
            work_a_day(campaign, page, day)
        print("In truth:", sum(s >= RED_FROM_DAMAGE_STATE for s in campaign.damage.values()))


if __name__ == "__main__":
    main()
