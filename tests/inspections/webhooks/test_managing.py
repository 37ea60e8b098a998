from inspections.webhooks import services
from inspections.webhooks.hosts import VARIABLE


def test_they_are_off_until_hosts_are_listed(town, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    page = town.client().get(f"{town.url}settings/webhooks/").text
    assert VARIABLE in page and 'name="url"' not in page
    answer = town.api("coordinator").post(f"{town.api_url}webhooks/", {"url": "https://a.example"})
    assert VARIABLE in answer.json()["error"]["problems"][0]["message"]


def test_the_api_adds_tests_pauses_and_removes(town, receiver, deliver):
    api, root = town.api("coordinator"), f"{town.api_url}webhooks/"
    added = api.post(root, {"url": receiver.url}).json()
    assert added["secret"].startswith("whsec_") and len(added["events"]) == 2
    assert added["secret"] not in api.get(root).text
    assert api.post(root, {"url": receiver.url}).status_code == 400
    url = f"{root}{added['id']}/"
    assert api.patch(url, {"active": False}).json()["active"] is False
    receiver.answers = [500]
    assert len({api.post(f"{url}test/").json()["id"] for _ in range(2)}) == 1
    deliver()
    [logged] = api.get(f"{url}deliveries/?status=failed").json()["results"]
    assert (logged["fault"], logged["http_status"]) == ("refused", 500)
    assert [logged["message"]] == receiver.messages
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)
    trail = town.campaign.audit.filter(action__startswith="webhook.").order_by("pk")
    assert [(each.action, each.after["host"]) for each in trail] == [
        (f"webhook.{verb}", receiver.host) for verb in ("added", "paused", "removed")
    ]


def test_the_page_adds_one_and_shows_how_its_test_went(town, receiver, deliver, monkeypatch):
    client, root = town.client(), f"{town.url}settings/webhooks/"
    refused = client.post(root, {"url": "https://other.example/", "events": "tag.changed"})
    assert refused.status_code == 400 and "https://other.example/" in refused.text
    url = client.post(root, {"url": receiver.url, "events": "tag.changed"})["Location"]
    receiver.answers = [302]
    assert "Refresh" in client.post(url, {"action": "test"}, follow=True).headers
    deliver()
    page = client.get(url)
    assert "Refresh" not in page.headers and "The receiver redirected it." in page.text
    monkeypatch.setattr(services, "MAX_WEBHOOKS", 1)
    assert (
        "at most 1" in client.post(root, {"url": f"{receiver.url}2", "events": "tag.changed"}).text
    )
