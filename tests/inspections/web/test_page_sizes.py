import pytest

from inspections.models.inspections import Inspection
from inspections.web.api import paging
from tests.support.documents import inspection
from tests.support.town import run_jobs

LIMIT_BYTES = 40_000
SIZES_KB = (0, 0, 16, 16, 16, 60, 0, 16, 0)


@pytest.fixture
def documents(town, monkeypatch):
    monkeypatch.setattr(paging, "MAX_PAGE_BYTES", LIMIT_BYTES)
    made = [
        inspection(building={f"note_{index}": "x" * 1000 for index in range(size)})
        for size in SIZES_KB
    ]
    for document in made:
        town.send(document, scored=False)
    run_jobs()
    return made


def walk(api, url, link):
    pages = []
    while url:
        answer = api.get(url)
        pages.append(answer.json())
        assert len(answer.content) < LIMIT_BYTES + 500 or len(pages[-1]["results"]) == 1
        url = pages[-1][link]
    return pages


def ids_on(pages):
    return [item["id"] for page in pages for item in page["results"]]


@pytest.mark.parametrize("route", ["inspections/", "buildings/", "inspections/?limit=2"])
def test_pages_end_at_the_limit_and_miss_nothing_either_way(town, documents, route):
    api = town.api()
    ids = [(each if "inspections" in route else each["building"])["id"] for each in documents]
    forth = walk(api, town.api_url + route, "next")
    assert ids_on(forth) == ids
    assert len(forth[0]["results"]) > 1
    back = walk(api, forth[-1]["previous"], "previous")
    assert ids_on([*reversed(back), forth[-1]]) == ids


def test_the_limit_holds_where_the_stored_size_misleads(town, documents, monkeypatch):
    monkeypatch.setattr(paging, "_sizes", lambda rows: [])
    pages = walk(town.api(), f"{town.api_url}inspections/", "next")
    assert ids_on(pages) == [each["id"] for each in documents]


def test_what_does_not_fit_is_not_loaded(town, documents, monkeypatch):
    loaded, load = [], Inspection.from_db
    monkeypatch.setattr(Inspection, "from_db", lambda *row: loaded.append(1) or load(*row))
    assert town.api().get(f"{town.api_url}inspections/").json()["next"]
    assert 2 < len(loaded) <= 4


def test_the_change_feed_ends_at_the_limit_too(town, documents):
    api, pages = town.api(), [{"cursor": 0, "more": True, "results": []}]
    while pages[-1]["more"]:
        answer = api.get(f"{town.api_url}changes/?cursor={pages[-1]['cursor']}")
        pages.append(answer.json())
        assert len(answer.content) < 1.1 * LIMIT_BYTES or len(pages[-1]["results"]) == 1
    assert sorted(ids_on(pages)) == sorted(each["building"]["id"] for each in documents)
