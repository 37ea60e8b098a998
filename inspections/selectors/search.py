from inspections.models.buildings import BuildingQuerySet
from inspections.text import fold


def matching(buildings: BuildingQuerySet, text: str) -> BuildingQuerySet:
    for word in fold(text).split():
        buildings = buildings.filter(search_text__contains=word)
    return buildings
