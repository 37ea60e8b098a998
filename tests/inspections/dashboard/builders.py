"""Buildings put straight into the register, standing and all."""

from inspections.core.services.buildings import set_search_text_and_district
from inspections.models.buildings import Building, District
from inspections.models.campaigns import Team


def add_many(town, details):
    buildings = [
        Building(
            campaign=town.campaign, **{"visit": "tagged" if d.get("tag") else "not_visited"} | d
        )
        for d in details
    ]
    set_search_text_and_district(town.campaign, buildings)
    return Building.objects.bulk_create(buildings)


def add(town, **details):
    return add_many(town, [details])[0]


def district(town, name="Centre", geometry=None):
    return District.objects.create(campaign=town.campaign, name=name, geometry=geometry)


def team(town, name="Alpha"):
    return Team.objects.create(campaign=town.campaign, name=name)


def at(longitude, latitude, **details):
    return {"longitude": longitude, "latitude": latitude, **details}
