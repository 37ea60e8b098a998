"""Finds or makes the buildings that another laptop's file names."""

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from inspections.buildings.services import CORRECTABLE
from inspections.core.selectors.search import matching
from inspections.core.services.buildings import set_search_text_and_district
from inspections.exchange.documents import Record, pair_id
from inspections.imports.readers import addresses
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportedBuilding
from inspections.review.services import merge


def building_for(record: Record, *, campaign: Campaign, actor: User) -> Building:
    """Two laptops that each import a register give its rows different ids.

    The other's record is then kept, and merged into ours: its inspections go on naming it, and a
    wrong match can be taken back like any merge.
    """
    if known := campaign.buildings.filter(uuid=record.details.id).first():
        return known
    details = {name: getattr(record.details, name) for name in CORRECTABLE}
    building = Building(
        campaign=campaign,
        uuid=record.details.id,
        storey_count=record.storey_count,
        **details | {"use": details["use"] or ""},
    )
    holder = campaign.buildings.exclude(external_id="").filter(external_id=record.number).first()
    twin = holder if record.number else _same_row(building)
    building.external_id = "" if holder else record.number
    set_search_text_and_district(campaign, [building])
    building.save()
    if twin and addresses.agree(twin.address, building.address):
        merge(
            survivor=twin.merged_into or twin,
            duplicate=building,
            reviewer=actor,
            reason=_("The same row of the register, imported on two laptops."),
            id=pair_id([twin.uuid, building.uuid]),
        )
        building.refresh_from_db()
    return building


def _same_row(building: Building) -> Building | None:
    """The register's only row with no number and exactly this name, address and position."""
    if not building.address and building.latitude is None:
        return None
    alike = building.campaign.buildings.live().filter(
        Exists(
            ImportedBuilding.objects.filter(
                building=OuterRef("pk"), source__kind=Import.Kind.BUILDINGS
            )
        ),
        external_id="",
        name=building.name,
        address=building.address,
        latitude=building.latitude,
        longitude=building.longitude,
    )
    found = list((matching(alike, building.address) if building.latitude is None else alike)[:2])
    return found[0] if len(found) == 1 else None
