from uuid import UUID

from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.models.buildings import Building, BuildingQuerySet
from inspections.models.campaigns import Campaign

# The most buildings of a person's, and of their team's, that a tablet holds.
MAX_ASSIGNED = 2000


def buildings_of(campaign: Campaign) -> BuildingQuerySet:
    return Building.objects.live().filter(campaign=campaign)


def building_by_id(campaign: Campaign, uuid: UUID) -> Building:
    """The id of a merged duplicate leads to the building that it was merged into."""
    building = Building.objects.filter(campaign=campaign, uuid=uuid).first()
    if building is None:
        raise NotFound(_("This campaign has no building with that id."))
    building = building.merged_into or building
    building.campaign = campaign
    return building
