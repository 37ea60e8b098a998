"""Which building a paper form is of. Where that is in doubt, a person must say."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import Exists, OuterRef

from inspections.core.selectors.buildings import buildings_of
from inspections.core.selectors.search import matching
from inspections.imports.readers import addresses, plausibility
from inspections.imports.readers.coordinates import shown
from inspections.imports.readers.messages import RowFault
from inspections.imports.readers.numbering import SAME_QUARTER_KM
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.paper_forms import Form
from inspections.imports.readers.staging import place_key
from inspections.imports.selectors import known_positions
from inspections.lib.areas import distance_km
from inspections.lib.text import fold
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportedBuilding

MAX_NAMESAKES = 200
SAME_ADDRESS_KM = 0.2


class Doubt(RowFault):
    """The form can be read, but not given to a building."""


class Matcher:
    """Until `forget` is called, it counts on what its earlier forms will add and number."""

    def __init__(self, campaign: Campaign, options: ImportOptions) -> None:
        self.campaign, self.known = campaign, known_positions(campaign)
        self.adds = options.unmatched == "add" or not (options.unmatched or _has_list(campaign))
        self.added_count = 0
        self.numbered: dict[str, Building] = {}
        self.numbers: dict[UUID, str] = {}
        self.added: dict[object, list[Building]] = {}

    def forget(self) -> None:
        self.numbered, self.numbers, self.added = {}, {}, {}

    def building_of(self, form: Form) -> Building:
        """The form's building, unsaved if it is new. Raises `Doubt`, or a plain `RowFault`."""
        position = form.place[:2] if form.place else None
        zone = self.campaign.time_zone
        if position and plausibility.orientation(position, self.known, zone) == "swapped":
            raise RowFault("swapped", value=shown(*position))
        found = self._named(form) or self._at_same_place(form)
        building = self._checked(found, form) if found else self._new(form)
        if form.number and not self._number_of(building):
            self.numbered[form.number], self.numbers[building.uuid] = building, form.number
        return building

    def _number_of(self, building: Building) -> str:
        return building.external_id or self.numbers.get(building.uuid, "")

    def _named(self, form: Form) -> Building | None:
        buildings = Building.objects.filter(campaign=self.campaign, retired_at=None)
        numbered = self.numbered.get(form.number)
        if form.number and not numbered:
            numbered = buildings.exclude(external_id="").filter(external_id=form.number).first()
        if not form.uuid:
            return numbered
        # A slip in an id must not make a new building.
        if (found := buildings.filter(uuid=form.uuid).first()) is None:
            raise Doubt("unknown_building", value=str(form.uuid))
        if numbered and (numbered.merged_into or numbered) != (found.merged_into or found):
            raise Doubt("other_building", value=form.number)
        return numbered or found

    def _at_same_place(self, form: Form) -> Building | None:
        """The one building at the form's very position, or else at its very address."""
        found: list[Building] = []
        if form.place:
            latitude, longitude, _ = form.place
            key, near = place_key(latitude, longitude), (latitude - 1e-6, latitude + 1e-6)
            strip = buildings_of(self.campaign).filter(latitude__range=near)[:MAX_NAMESAKES]
            found = [b for b in strip if place_key(b.latitude, b.longitude) == key]
            found += self.added.get(key, [])
        names = ["", fold(form.name)]
        if len(found) != 1 and form.address:
            found = _at_address(found, form) if found else self._search(form)
            # A street alone does not say which building.
            if form.is_vague:
                found = [b for b in found if b.name and fold(b.name) in names]
        if form.name:
            found = [b for b in found if fold(b.name) in names]
        if len(found) > 1:
            raise Doubt("several_buildings")
        return found[0] if found else None

    def _search(self, form: Form) -> list[Building]:
        parts = addresses.parse(form.address)
        for text in (form.address, " ".join(parts.words + parts.numbers)):
            stored = matching(buildings_of(self.campaign), text[:200])[:MAX_NAMESAKES]
            added = self.added.get((parts.words, parts.numbers), [])
            if found := _at_address([*stored, *added], form):
                return found
        return []

    def _checked(self, found: Building, form: Form) -> Building:
        """`found` may be a merged duplicate, whose number and address are still good."""
        building, number = found.merged_into or found, self._number_of(found)
        if form.number and number not in ("", form.number):
            raise Doubt("other_number", value=form.number, known=number)
        named = form.number or str(form.uuid or building)
        known = [each.address for each in (building, found) if each.address]
        # Where no address bears the number out, only the position can show a slip in it.
        is_unconfirmed = form.is_on_site and (form.is_vague or not (form.address and known))
        if not _within(SAME_ADDRESS_KM if is_unconfirmed else SAME_QUARTER_KM, building, form):
            raise Doubt("other_building", value=named)
        if known and not any(addresses.agree(address, form.address) for address in known):
            raise Doubt("other_address", value=named, address=form.address[:200], known=known[0])
        return building

    def _new(self, form: Form) -> Building:
        if form.number and not (form.address or form.place):
            raise Doubt("unknown_building", value=form.number)
        described = form.new_building
        uuid = UUID(described.pop("id"))
        # An earlier form made it, and its details have been corrected since.
        made = Building.objects.filter(campaign=self.campaign, uuid=uuid, retired_at=None).first()
        if made:
            return made.merged_into or made
        if not (self.adds and (form.address or form.place)):
            given = form.address or form.name or (shown(*form.place[:2]) if form.place else "")
            raise Doubt("no_match", value=given)
        del described["register_number"]
        building = Building(campaign=self.campaign, uuid=uuid, **described)
        parts = addresses.parse(form.address)
        for key in ((parts.words, parts.numbers), place_key(building.latitude, building.longitude)):
            self.added.setdefault(key, []).append(building)
        self.added_count += 1
        return building


def _has_list(campaign: Campaign) -> bool:
    """Whether it has buildings from anywhere but paper forms, which a form should then match."""
    from_form = ImportedBuilding.objects.filter(
        building=OuterRef("pk"), added=True, source__kind__in=Import.OF_FORMS
    )
    return buildings_of(campaign).exclude(Exists(from_form)).exists()


def _at_address(buildings: Iterable[Building], form: Form) -> list[Building]:
    near = [building for building in buildings if _within(SAME_ADDRESS_KM, building, form)]
    exact = [building for building in near if fold(building.address) == fold(form.address)]
    return exact or [b for b in near if addresses.same(b.address, form.address)]


def _within(reach_km: float, building: Building, form: Form) -> bool:
    if not form.place or building.latitude is None or building.longitude is None:
        return True
    return distance_km(form.place[:2], (building.latitude, building.longitude)) < reach_km
