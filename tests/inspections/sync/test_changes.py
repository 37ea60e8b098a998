import threading
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from django.db import connection, connections, transaction

from inspections.models.buildings import Building
from inspections.models.sync import FeedHead
from inspections.review.services import merge
from tests.support.town import Town


class Follower:
    """A client that keeps a copy of the campaign by reading the feed."""

    def __init__(self, town, limit=100):
        self.client, self.url = town.api("viewer"), f"{town.api_url}changes/"
        self.query = {"limit": limit}
        self.copy = {}

    def catch_up(self):
        seen = []
        while True:
            page = self.client.get(self.url, self.query).json()
            self.query["cursor"] = page["cursor"]
            seen += [row["name"] for row in page["results"]]
            self.copy |= {row["id"]: row for row in page["results"]}
            if not page["more"]:
                return seen


def add(town, *names):
    return Building.objects.bulk_create(Building(campaign=town.campaign, name=n) for n in names)


def rename(building, name):
    Building.objects.filter(pk=building.pk).change(name=name)


def elsewhere(work):
    """For a thread, which has a database connection of its own."""

    def run(*arguments):
        try:
            return work(*arguments)
        finally:
            connections.close_all()

    return run


def test_each_change_is_given_once_as_the_building_now_stands(town):
    follower = Follower(town, limit=2)
    assert follower.catch_up() == []
    a, b, *_rest = add(town, *"abcde")
    add(Town("village"), "elsewhere")
    assert sorted(follower.catch_up()) == list("abcde")
    assert follower.catch_up() == []

    rename(a, "first")
    rename(a, "second")
    assert follower.catch_up() == ["second"]
    town.inspect("red", building=b.uuid)
    merge(survivor=a, duplicate=b, reviewer=town.user("reviewer"), reason="One building.")
    follower.catch_up()
    assert follower.copy[str(a.uuid)]["tag"] == "red"
    assert [follower.copy[str(one.uuid)]["merged_into"] for one in (a, b)] == [None, str(a.uuid)]


def test_one_request_does_bounded_work(town, django_assert_max_num_queries):
    add(town, *map(str, range(30)))
    client = town.api("viewer")
    with django_assert_max_num_queries(16):
        page = client.get(f"{town.api_url}changes/?limit=10").json()
    assert (len(page["results"]), page["more"]) == (10, True)
    assert Building.objects.filter(feed_position=None).count() == 20


def test_a_cursor_from_before_a_restore_still_gets_new_changes(town):
    follower = Follower(town)
    [building] = add(town, "a")
    follower.catch_up()
    FeedHead.objects.update(position=0)
    rename(building, "after the restore")
    assert follower.catch_up() == ["after the restore"]


@pytest.mark.parametrize(
    "query", ["cursor=-1", "cursor=x", f"cursor={'9' * 19}", "limit=0", "limit=501"]
)
def test_a_bad_query_is_named(town, query):
    answer = town.api("viewer").get(f"{town.api_url}changes/?{query}")
    assert answer.status_code == 400
    assert answer.json()["error"]["problems"][0]["path"] == query.partition("=")[0]


@pytest.mark.django_db(transaction=True)
def test_a_row_committed_late_is_not_missed(town):
    follower = Follower(town)
    slow, quick = add(town, "slow", "quick")
    follower.catch_up()
    # On PostgreSQL the feed must pass over this waiting row, and not wait for its writer.
    writers_overlap = connection.vendor == "postgresql"
    if writers_overlap:
        rename(slow, "waiting")
    has_written, may_commit = threading.Event(), threading.Event()

    @transaction.atomic
    def write_slowly():
        rename(slow, "late")
        add(town, "new and late")
        has_written.set()
        assert may_commit.wait(120)

    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(elsewhere(write_slowly))
        try:
            assert has_written.wait(120)
            if writers_overlap:
                rename(quick, "early")
            assert follower.catch_up() == (["early"] if writers_overlap else [])
        finally:
            may_commit.set()
        writing.result()
    assert sorted(follower.catch_up()) == ["late", "new and late"]


@pytest.mark.django_db(transaction=True)
def test_followers_racing_with_writers_end_with_the_truth(town):
    buildings = add(town, *map(str, range(40)))
    followers = [Follower(town, limit=7) for _ in range(3)]
    done = threading.Event()

    def write(seed):
        random = Random(seed)
        for turn in range(25):
            with transaction.atomic():
                for index in sorted(random.sample(range(40), 3)):
                    rename(buildings[index], f"{seed} {turn}")

    def follow(follower):
        while not done.is_set():
            follower.catch_up()

    with ThreadPoolExecutor(6) as pool:
        reading = [pool.submit(elsewhere(follow), follower) for follower in followers]
        try:
            list(pool.map(elsewhere(write), range(3)))
        finally:
            done.set()
        for each in reading:
            each.result()
    truth = {str(building.uuid): building.revision for building in Building.objects.all()}
    for follower in followers:
        follower.catch_up()
        assert {id: row["revision"] for id, row in follower.copy.items()} == truth


def test_a_cursor_that_a_faster_clock_gave_out_starts_again(town):
    follower = Follower(town)
    add(town, "a")
    follower.query["cursor"] = "9" * 17
    assert follower.catch_up() == ["a"]
