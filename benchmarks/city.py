"""Fill a scratch database with an invented city, quickly.

    DATABASE_URL=postgresql://.../scratch python benchmarks/city.py 1000000

Every size has the same density, 100 districts and 200 teams, so a larger city covers more ground.
Six buildings in ten were visited over 19 days. Their standing is written directly and each has a
token inspection with no result: the city is for measuring, and its tags explain nothing.
"""

import argparse
import math
import os
import random
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import TYPE_CHECKING, Any
from uuid import UUID

import django

if TYPE_CHECKING:
    from inspections.models.campaigns import Campaign

CENTRE = (36.9, 37.6)
SPACING_DEG = 0.00025
DISTRICTS_A_SIDE = 10
TEAMS_A_DISTRICT = 2
FIRST_DAY = datetime(2026, 2, 7, 5, tzinfo=UTC)
BATCH_SIZE = 20_000

SYLLABLES = ["ak", "bağ", "çam", "dere", "er", "gül", "han", "ış", "kara", "lale", "mer", "nar"]
SYLLABLES += ["öz", "pınar", "su", "şen", "taş", "ulu", "var", "yel", "zey", "bey", "dağ", "köy"]
USES = ["residential"] * 70 + ["mixed"] * 10 + ["commercial"] * 8 + [""] * 4 + ["industrial"] * 3
USES += ["public", "other", "school", "hospital", "shelter"]

Row = dict[str, Any]


def fill_city(slug: str, count: int) -> "Campaign":
    """Add a campaign, and its coordinator of the same name. Django must have been set up."""
    from django.contrib.auth.models import User
    from django.db import connection

    from inspections import counts
    from inspections.campaigns.services.campaigns import create_campaign
    from inspections.models.campaigns import Role, Team
    from inspections.people.services.members import set_membership

    campaign = create_campaign(slug=slug, name="Invented city")
    campaign.is_demo, campaign.time_zone, campaign.districts_revision = True, "Europe/Istanbul", 1
    campaign.save()
    coordinator = User.objects.create_user(slug)
    set_membership(campaign=campaign, user=coordinator, role=Role.COORDINATOR)
    side = math.ceil(math.sqrt(count))
    districts = _add_districts(campaign, side * SPACING_DEG)
    teams = Team.objects.bulk_create(
        Team(campaign=campaign, name=f"Team {n + 1:03}")
        for n in range(len(districts) * TEAMS_A_DISTRICT)
    )
    _insert(campaign, _buildings(slug, count, side, districts, [team.pk for team in teams]))
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO inspections_inspection (campaign_id, uuid, building_id, inspector_id,"
            " inspected_at, received_at, posted_tag, posted_reason, restrictions, notes, document)"
            " SELECT campaign_id, uuid, id, %s, first_visited_at, first_visited_at, posted_tag,"
            " '', '', '', '{}' FROM inspections_building"
            " WHERE campaign_id = %s AND first_visited_at IS NOT NULL",
            [coordinator.pk, campaign.pk],
        )
        cursor.execute("ANALYZE")
        counts.fold_all(batch_size=100_000)
        if not connection.in_atomic_block:
            cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")
    return campaign


def place_name(number: int) -> str:
    count = len(SYLLABLES)
    parts = (number % count, number // count % count, (number // count**2 + number) % count)
    return "".join(SYLLABLES[part] for part in parts).capitalize()


def _add_districts(campaign: "Campaign", width_deg: float) -> list[int]:
    from inspections.models.buildings import District

    step = width_deg / DISTRICTS_A_SIDE
    districts = []
    for number in range(DISTRICTS_A_SIDE**2):
        row, column = divmod(number, DISTRICTS_A_SIDE)
        x, y = CENTRE[0] - width_deg / 2 + column * step, CENTRE[1] - width_deg / 2 + row * step
        ring = [[x, y], [x + step, y], [x + step, y + step], [x, y + step], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        districts.append(District(campaign=campaign, name=place_name(number), geometry=geometry))
    return [district.pk for district in District.objects.bulk_create(districts)]


def _buildings(
    slug: str, count: int, side: int, districts: list[int], teams: list[int]
) -> Iterator[Row]:
    from inspections.lib.search_words import search_text

    chance = random.Random(f"{slug} {count}")
    for number in range(count):
        north, east = ((place + chance.uniform(0.2, 0.8)) / side for place in divmod(number, side))
        district = int(north * DISTRICTS_A_SIDE) * DISTRICTS_A_SIDE + int(east * DISTRICTS_A_SIDE)
        # As in any city, one street name is everywhere.
        street = "Cumhuriyet" if number // 50 % 100 == 7 else place_name(number // 50)
        address = f"{street} {chance.choice(['Sokak', 'Sokak', 'Caddesi'])} {number % 50 + 1}"
        dwellings = chance.randint(1, 12) if chance.random() < 0.9 else None
        uuid = UUID(int=chance.getrandbits(128), version=4).hex
        team = teams[district * TEAMS_A_DISTRICT + chance.randrange(TEAMS_A_DISTRICT)]
        yield {
            "uuid": uuid,
            "public_code": uuid,
            "external_id": f"R{number:07}",
            "address": address,
            "search_text": search_text(address, f"R{number:07}"),
            "longitude": CENTRE[0] + (east - 0.5) * side * SPACING_DEG,
            "latitude": CENTRE[1] + (north - 0.5) * side * SPACING_DEG,
            "district_id": districts[district],
            "team_id": team if chance.random() < 0.8 else None,
            "use": chance.choice(USES),
            "storey_count": chance.randint(1, 9),
            "dwellings": dwellings,
            "occupants": dwellings and 3 * dwellings,
            "feed_position": number + 1,
        } | _standing(chance, shaking=max(0.05, 1 - 3 * math.hypot(east - 0.35, north - 0.6)))


def _standing(chance: random.Random, shaking: float) -> Row:
    if chance.random() > 0.6:
        return {}
    moment = FIRST_DAY + timedelta(
        days=int(chance.triangular(0, 19, 9)), hours=chance.random() * 10
    )
    visited = {"first_visited_at": f"{moment:%Y-%m-%d %H:%M:%S}", "inspection_count": 1}
    if chance.random() < 0.06:
        return visited | {"visit": chance.choice(["no_access", "not_determined"])}
    r_index = max(0.0, 100 - chance.expovariate(1 / (45 * shaking)))
    tag = "red" if r_index < 60 else "yellow" if r_index < 80 else "green"
    scores = {"r_index": r_index, "p25": max(1.0, chance.gauss(0.5 * r_index + 5, 12))}
    posted = chance.random() < 0.98
    return visited | {
        "visit": "tagged",
        "tag": tag,
        "computed_tag": tag,
        "posted_tag": tag if posted else "",
        "needs_posting": not posted,
        "review_reason": "conflict" if chance.random() < 0.01 else "",
        **(scores if chance.random() < 0.3 else {}),
    }


def _insert(campaign: "Campaign", buildings: Iterator[Row]) -> None:
    from django.db import transaction

    from inspections.lib.bulk import insert_rows
    from inspections.models.buildings import Building

    fields = [field for field in Building._meta.concrete_fields if not field.primary_key]
    started = f"{FIRST_DAY:%Y-%m-%d %H:%M:%S}"
    blank = {field.attname: field.get_default() for field in fields}
    blank |= {"campaign_id": campaign.pk, "attributes": "{}"}
    blank |= {"created_at": started, "updated_at": started}
    while rows := [list((blank | row).values()) for row in islice(buildings, BATCH_SIZE)]:
        with transaction.atomic():
            insert_rows(Building, [field.name for field in fields], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Fill a scratch database with an invented city.")
    parser.add_argument("buildings", type=int)
    parser.add_argument("--campaign", default="city")
    options = parser.parse_args()
    if not os.environ.get("DATABASE_URL") and not os.environ.get("QUAKETAG_DATA_DIR"):
        parser.error("name a scratch database with DATABASE_URL or QUAKETAG_DATA_DIR")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    from inspections.operations.database import prepare_database

    prepare_database()
    fill_city(options.campaign, options.buildings)


if __name__ == "__main__":
    main()
