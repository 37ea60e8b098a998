"""An invented campaign some days in, made through the same services as a real one."""

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import cycle
from random import Random
from typing import Any
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

import scoring
from inspections.campaigns.services.campaigns import create_campaign
from inspections.core.services.buildings import set_search_text_and_district
from inspections.core.services.decisions import decide
from inspections.core.services.intake import receive
from inspections.demo import layout
from inspections.demo.aftershock import add_aftershock
from inspections.demo.forecast import main_shock, plan_today
from inspections.demo.surveys import member_survey, other_structure_survey, rapid_survey
from inspections.dispatch.services import assign
from inspections.forecast.refreshing import refresh
from inspections.forecast.shakemaps import set_shakemap
from inspections.jobs import runner
from inspections.jobs.kinds import TAGS
from inspections.models.buildings import Building, District, Use
from inspections.models.campaigns import Campaign, Role, Team
from inspections.models.decisions import Decision
from inspections.people.services.members import create_user, set_membership
from scoring.structures import applies

SLUG = "demo"
COORDINATOR = "demo"
TEAMS = ("Team A", "Team B", "Team C")
DAYS = 6
SEED = 7

Visit = tuple[int, dict[str, Any]]


@transaction.atomic
def build_town() -> Campaign:
    random = Random(SEED)
    campaign = create_campaign(slug=SLUG, name="Port Example (invented)", is_demo=True)
    teams = [Team.objects.create(campaign=campaign, name=name) for name in TEAMS]
    coordinator = _member(campaign, COORDINATOR, Role.COORDINATOR, teams[0])
    inspectors = {
        team: _member(campaign, f"demo-inspector-{letter}", Role.INSPECTOR, team)
        for team, letter in zip(teams, "abc", strict=True)
    }
    lots = layout.lots(random)
    buildings = _register(random, campaign, lots)
    team_of = _dispatch(campaign, coordinator, teams)
    set_shakemap(campaign=campaign, actor=coordinator, grid=main_shock())
    refresh(campaign, at=_ago(DAYS + 1))

    sent: dict[int, dict[User, list[dict[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    for lot, building in zip(lots, buildings, strict=True):
        for days_ago, document in _visits(random, lot, building):
            sent[days_ago][inspectors[team_of.get(lot.district, teams[0])]].append(document)
    for days_ago in sorted(sent, reverse=True):
        for inspector, documents in sent[days_ago].items():
            receive(campaign=campaign, inspector=inspector, documents=documents, at=_ago(days_ago))
        runner.drain(TAGS)
        refresh(campaign, at=_ago(days_ago))
    _review_one(campaign, coordinator)
    add_aftershock(campaign, coordinator)
    plan_today(campaign, coordinator)
    return campaign


def _dispatch(campaign: Campaign, coordinator: User, teams: list[Team]) -> dict[str, Team]:
    """Gives each district's team. The last district is left for the visitor to dispatch."""
    team_of = dict(zip(layout.DISTRICTS[:-1], cycle(teams)))
    for name, team in team_of.items():
        buildings = campaign.buildings.filter(district__name=name)
        assign(campaign=campaign, buildings=buildings, actor=coordinator, team=team)
    campaign.assignments.update(made_at=_ago(DAYS + 1))
    return team_of


def _member(campaign: Campaign, username: str, role: Role, team: Team) -> User:
    user = create_user(username=username, password=None)
    reviews = role == Role.COORDINATOR
    set_membership(campaign=campaign, user=user, role=role, also_reviews=reviews, team=team)
    return user


def _register(random: Random, campaign: Campaign, lots: list[layout.Lot]) -> list[Building]:
    districts = {
        name: District.objects.create(campaign=campaign, name=name, geometry=outline)
        for name, outline in layout.district_outlines().items()
    }
    campaign.districts_revision += 1
    campaign.save(update_fields=["districts_revision"])
    buildings, years = [], Random(SEED)
    for number, lot in enumerate(lots, start=1):
        floors_of_homes = {Use.RESIDENTIAL: lot.storey_count, Use.MIXED: lot.storey_count - 1}
        dwellings = 2 * floors_of_homes.get(lot.use, 0)
        buildings.append(
            Building(
                campaign=campaign,
                external_id=f"PE-{number:04}",
                name=lot.name,
                address=lot.address,
                longitude=lot.position[0],
                latitude=lot.position[1],
                footprint=lot.footprint,
                district=districts[lot.district],
                use=lot.use,
                storey_count=lot.storey_count,
                dwellings=dwellings,
                occupants=round(dwellings * random.uniform(2, 3.5)) or None,
                attributes={"Year built": years.randint(1950, 2015)},
            )
        )
    set_search_text_and_district(campaign, buildings)
    return Building.objects.bulk_create(buildings)


def _visits(random: Random, lot: layout.Lot, building: Building) -> list[Visit]:
    """Teams work outwards from the harbour, and some buildings are seen twice."""
    days_ago = DAYS if lot.name else round(DAYS * 1.6 * lot.shaking - 2.2 + random.gauss(0, 1))
    if days_ago < 0:
        return []
    days_ago = min(days_ago, DAYS)
    severity = max(0.0, 0.72 * lot.shaking + random.gauss(0, 0.17))
    if not lot.name and random.random() < 0.04:
        return [_visit(building, days_ago, {"access": "none"})]
    if lot.name or random.random() < 0.5:
        survey = member_survey(random, lot, severity, detailed=bool(lot.name))
    else:
        survey = rapid_survey(random, lot, severity)
    has_r_index = applies("r_index", survey["structure"])
    if not has_r_index:
        survey = other_structure_survey(lot, severity, survey["hazards"])
    first = _visit(building, days_ago, survey)
    if days_ago < 2 or severity < 0.5 or random.random() > 0.15:
        return [first]
    survey = member_survey(random, lot, severity / 2, detailed=False)
    if not has_r_index:
        survey = other_structure_survey(lot, severity / 2, survey["hazards"])
    second = _visit(building, days_ago - 2, survey)
    if random.random() < 0.6:
        second[1]["supersedes"] = first[1]["id"]
    return [first, second]


def _visit(building: Building, days_ago: int, survey: dict[str, Any]) -> Visit:
    tag = scoring.assess(scoring.parse_survey(survey))["tag"]
    return days_ago, {
        "id": str(uuid4()),
        "building": {"id": str(building.uuid)},
        "inspected_at": (_ago(days_ago) - timedelta(hours=2)).isoformat(),
        "posted_tag": tag,
        "restrictions": "Enter only briefly, to fetch belongings." if tag == "yellow" else None,
        "notes": "This inspection is invented.",
        "survey": survey,
    }


def _review_one(campaign: Campaign, reviewer: User) -> None:
    building = campaign.buildings.filter(review_reason="milder").earliest("pk")
    decide(
        building=building,
        reviewer=reviewer,
        revision=building.revision,
        kind=Decision.Kind.ACCEPT,
        inspection_id=building.inspections.latest("pk").uuid,
        reason="The second visit went inside: the wide cracks are in the plaster. (Invented.)",
    )


def _ago(days: int) -> datetime:
    return timezone.now() - timedelta(days=days, hours=1)
