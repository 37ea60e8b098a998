from pathlib import Path
from urllib.parse import urlsplit

import pytest

from inspections.sync.field_definition import field_definition
from scoring import STANDARD_POLICY

ROOT = Path(__file__).parents[3]
EARLIER_ID = "0e9d6c1e-6a3b-4d0f-8a55-2c7e5b9f4a01"


class Bench:
    """The form by itself, served from disk under a strict security policy."""

    def __init__(self, page):
        self.page = page
        self.definition = field_definition(STANDARD_POLICY, {}, ["station-7"])
        page.route("**/*", self._serve)
        page.goto("http://localhost/tests/browser/form/bench.html")

    @staticmethod
    def _serve(route):
        file = ROOT / urlsplit(route.request.url).path.lstrip("/")
        if not file.is_file():
            return route.fulfill(status=404)
        return route.fulfill(path=file, headers={"Content-Security-Policy": "default-src 'self'"})

    def open(self, **start):
        self.page.evaluate("start => bench.open(start)", {"definition": self.definition, **start})
        return self.page

    def correct(self, survey, **start):
        return self.open(previousSurvey=survey, supersedes=EARLIER_ID, **start)

    def reopen(self, **start):
        """As after a killed browser: nothing is left but the draft."""
        draft = self.draft
        self.page.reload()
        return self.open(draft=draft, **start)

    @property
    def draft(self):
        return self.page.evaluate("bench.draft")

    @property
    def survey(self):
        return self.page.evaluate("bench.document().survey")

    @property
    def saved(self):
        return self.page.evaluate("bench.saved")


@pytest.fixture
def bench(page):
    return Bench(page)
