import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.conf import settings
from django.db import connection
from django.test import Client

from inspections.aftershocks.views import scenarios
from inspections.models.devices import Device
from inspections.models.scenarios import Scenario
from inspections.models.submissions import Submission
from inspections.web.guards import repeats
from tests.inspections.aftershocks.samples import grid, upload
from tests.support.town import PASSWORD, Town

NEW = "/c/town/aftershocks/scenarios/new/"
FORM = {"form_id": "one", "record": "wave_s", "scale": 1}


def test_every_form_that_posts_has_an_id_of_its_own(town):
    forms = [
        (path.name, form)
        for path in (settings.ASSETS_DIR / "templates").rglob("*.html")
        for form in re.findall(r"<form[^>]*method=.?post.*?</form>", path.read_text(), re.S | re.I)
    ]
    assert len(forms) > 40
    assert [name for name, form in forms if "{% csrf_token %}" not in form] == []
    pages = town.client().get(NEW).text + town.client().get(NEW).text
    ids = set(re.findall(r'name="form_id" value="([^"]+)"', pages))
    assert len(ids) == pages.count('method="post"') == pages.count("csrfmiddlewaretoken") == 6


def test_a_repeat_acts_once_and_lands_on_the_same_page(town, monkeypatch):
    client = town.client()
    client.get(NEW)
    first, second = client.post(NEW, FORM), client.post(NEW, FORM)
    assert first["Location"] == second["Location"] == Scenario.objects.get().get_absolute_url()
    assert "already sent" not in client.get(second["Location"]).text
    monkeypatch.setattr(repeats, "DOUBLE_CLICK", timedelta(0))
    assert "already sent" in client.post(NEW, FORM, follow=True).text
    assert Scenario.objects.count() == 1


def test_a_changed_form_is_a_new_act_and_a_refused_one_is_none(town):
    client = town.client()
    statuses = [client.post(NEW, FORM | {"scale": s}).status_code for s in (0, 1, 0, 1, 2, 1)]
    assert statuses == [400, 302, 400, 302, 302, 302]
    assert [each.scale for each in Scenario.objects.order_by("pk")] == [1, 2, 1]


def test_another_file_of_the_same_name_is_a_new_act(town):
    client = town.client()
    for west_g in (0.1, 0.1, 0.2):
        sent = FORM | {"scale": "", "grid": upload(grid(west_g=west_g), "grid.xml")}
        assert client.post(NEW, sent).status_code == 302
    assert Scenario.objects.count() == 2


def test_a_post_with_no_id_or_from_another_browser_acts(town):
    client = town.client()
    for _ in range(2):
        client.post(NEW, {"record": "wave_s", "scale": 1})
        town.client().post(NEW, FORM)
    assert Scenario.objects.count() == 4


def test_a_token_is_shown_again_but_not_stored(town):
    client, form = town.client(), {"form_id": "one", "action": "token", "name": "GIS"}
    client.get("/accounts/me/")
    first, second = (client.post("/accounts/me/", form) for _ in range(2))
    assert (first.status_code, first.text) == (200, second.text)
    assert town.user("coordinator").tokens.count() == 1
    assert b"body" not in bytes(Submission.objects.get().answer)


def test_the_second_click_on_sign_in_gets_the_first_ones_session(town):
    form = {"form_id": "one", "username": town.user("viewer").username, "password": PASSWORD}
    Client().post("/accounts/login/", form | {"password": "wrong"})
    assert not Submission.objects.exists()
    Client().post("/accounts/login/", form)
    second = Client()
    second.post("/accounts/login/", form)
    assert second.get(town.url).status_code == 200
    assert second.cookies[settings.SESSION_COOKIE_NAME]["httponly"]
    assert Device.objects.count() == 1


def test_a_form_whose_first_sending_never_ended_is_refused_until_forgotten(town, monkeypatch):
    client = town.client()
    client.post(NEW, FORM)
    Submission.objects.update(answer=None)
    monkeypatch.setattr(repeats, "LONGEST_WAIT_S", 0)
    repeats.forget_old_submissions()
    assert (client.post(NEW, FORM).status_code, Scenario.objects.count()) == (409, 1)
    monkeypatch.setattr(repeats, "KEPT_FOR", timedelta(0))
    repeats.forget_old_submissions()
    assert not Submission.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_a_second_click_waits_for_the_first(monkeypatch):
    first, second = Town().client(), Client()
    second.cookies.update(first.cookies)
    is_acting, is_waiting = threading.Event(), threading.Event()
    start, sleep = scenarios.start_scenario, repeats.time.sleep

    def start_slowly(**given):
        is_acting.set()
        assert is_waiting.wait(30)
        return start(**given)

    def post(client):
        try:
            return client.post(NEW, FORM)["Location"]
        finally:
            connection.close()

    monkeypatch.setattr(scenarios, "start_scenario", start_slowly)
    monkeypatch.setattr(repeats.time, "sleep", lambda s: is_waiting.set() or sleep(s))
    with ThreadPoolExecutor() as pool:
        landed = pool.submit(post, first)
        assert is_acting.wait(30)
        assert post(second) == landed.result() == Scenario.objects.get().get_absolute_url()
