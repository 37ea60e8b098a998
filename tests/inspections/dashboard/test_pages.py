import re
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from inspections import counts
from inspections.buildings import selectors
from tests.inspections.dashboard.builders import add, add_many, at, district, team


def words(page):
    assert page.status_code == 200
    return " ".join(strip_tags(page.text.replace("><", "> <")).split())


def test_an_empty_campaign_tells_a_coordinator_what_to_do(town):
    assert "Import buildings" in words(town.client().get(town.url))
    assert "Import buildings" not in words(town.client("viewer").get(town.url))
    for name in ("buildings/", "dispatch/", "situation-report/", "?use=school"):
        assert town.client().get(town.url + name).status_code == 200


@pytest.mark.parametrize("page", ["", "situation-report/"])
def test_an_unknown_figure_is_never_shown_as_zero(town, page):
    add_many(town, [{"tag": "red", "dwellings": 1200}, {"tag": "red"}])
    add(town, tag="yellow", dwellings=0, occupants=4)
    assert (
        "Red At least 1,200 Unknown for 1 building Not known Unknown for 2 buildings Yellow 0 4"
        in words(town.client("viewer").get(town.url + page))
    )


def test_filters_in_the_address_narrow_the_figures_and_their_links(town):
    centre = district(town, "<b>Centre</b>")
    add_many(town, [{"tag": "red", "district": centre}, {"tag": "red"}])
    page = town.client().get(town.url, {"district": centre.pk, "tag": "green"})
    assert page.context["counts"].red == 1
    assert f"buildings/?tag=red&district={centre.pk}" in page.text
    assert f'value="{centre.pk}" selected>&lt;b&gt;Centre' in page.text
    assert "<b>Centre" not in page.text
    assert town.client().get(town.url, {"district": "x"}).status_code == 400


def test_long_tables_sum_the_rest_and_can_be_opened(town):
    add_many(town, [{"tag": "green", "district": district(town, f"D{n:02}")} for n in range(14)])
    add(town, tag="red", district=district(town, "Worst"))
    text = words(town.client().get(town.url))
    assert "No tag Worst 1 0 0 0 D00 0 0 1 0" in text
    assert "D07 0 0 1 0 The other 6 0 0 6 0" in text
    assert "D13 0 0 1 0" in words(town.client().get(town.url, {"all": "district"}))


def test_days_end_at_the_campaigns_midnight(town):
    town.campaign.time_zone = "Asia/Kathmandu"
    town.campaign.save()
    moments = [(18, 14, 59, 999_999), (18, 15), (23, 0)]
    add_many(town, [{"first_visited_at": datetime(2026, 3, 1, *m, tzinfo=UTC)} for m in moments])
    days = town.api("viewer").get(f"{town.api_url}statistics/").json()["days"]
    assert [(d["day"], d["tags"]["none"]) for d in days] == [("2026-03-01", 1), ("2026-03-02", 2)]


def test_charts_keep_decimal_points_in_a_language_with_decimal_commas(town):
    add(town, tag="red", r_index=41.0, p25=22.0, first_visited_at=datetime(2026, 3, 1, tzinfo=UTC))
    page = town.client().get(town.url, headers={"accept-language": "tr"})
    values = re.findall(r' (?:x|y|y1|d|width|height|fill-opacity)="([^"]+)"', page.text)
    assert any("." in value for value in values)
    assert not any("," in value for value in values)


@pytest.mark.parametrize(("query", "order"), [("", "abcdefg"), ("work=any", "ceabdfg")])
def test_the_list_pages_forwards_and_back(town, monkeypatch, query, order):
    monkeypatch.setattr(selectors, "PAGE_SIZE", 3)
    add_many(town, [{"name": n, "use": "school" if n in "ce" else ""} for n in "abcdefg"])
    client, cursor, seen = town.client("viewer"), "", []
    for way in ("next", "next", "previous", "previous", "previous"):
        answer = client.get(f"{town.url}buildings/?cursor={cursor}&{query}")
        assert "7 buildings" in words(answer)
        seen.append("".join(building.name for building in answer.context["page"].buildings))
        cursor = getattr(answer.context["page"], way)
    assert seen == [order[:3], order[3:6], order[6:], order[3:6], order[:3]]
    assert cursor is None
    assert client.get(f"{town.url}buildings/?cursor=a0-{'9' * 30}").status_code == 400


def test_the_list_leads_to_buildings_and_hands_its_filters_on(town):
    building = add(town, **at(1, 1, name="Lale", tag="red"))
    page = town.client().get(f"{town.url}buildings/?q=lale&tag=red&area=0,0,2,2")
    assert f'href="{building.get_absolute_url()}"' in page.text
    links = re.findall(r'href="([^"?]+)\?q=lale&amp;tag=red&amp;area=0.0,0.0,2.0,2.0"', page.text)
    assert len(links) == 9
    assert {town.client().head(f"{link}?tag=red").status_code for link in links} == {200}


@pytest.mark.parametrize(
    ("address", "most"),
    [
        ("/c/town/", 12),
        ("/c/town/situation-report/", 10),
        ("/c/town/buildings/", 9),
        ("/c/town/buildings/?q=house&work=any", 10),
        ("/c/town/dispatch/", 14),
        ("/api/v1/campaigns/town/summary/", 8),
        ("/api/v1/campaigns/town/statistics/", 7),
        ("/api/v1/campaigns/town/buildings/", 8),
        ("/api/v1/campaigns/town/map/?bbox=0,0,2,2&zoom=9", 5),
        ("/api/v1/campaigns/town/assignments/loads/", 8),
    ],
)
def test_queries_do_not_grow_with_the_campaign(town, address, most):
    for n in range(12):
        group = {"district": district(town, f"D{n}"), "team": team(town, f"T{n}")}
        person = town.user("inspector", f"person-{n}")
        add_many(town, [at(1, 1, name="House", assignee=person, **group)] * 5)
    counts.fold_all()
    client = town.client()
    # A session's first request also writes to it.
    client.get(address)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    assert len(queries) <= most


def test_the_dashboard_and_summary_never_read_the_buildings_table(town):
    add(town, tag="red")
    client = town.client()
    with CaptureQueriesContext(connection) as queries:
        for address in (town.url, f"{town.url}?use=essential", f"{town.api_url}summary/"):
            assert client.get(address).status_code == 200
    assert not [query for query in queries if re.search(r"inspections_building\b", query["sql"])]
