"""What clients send: an inspection, its photos' ids, a changed placard, a whole outbox."""

from datetime import datetime
from typing import Annotated, Any, Literal, Self, TypeVar
from uuid import UUID

from django.utils.translation import gettext
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    model_validator,
)

from inspections.lib.errors import Invalid
from inspections.lib.text import check_text
from inspections.models.buildings import Use
from scoring import Survey
from scoring.survey import problems_from
from scoring.survey.fields import WITHOUT_NUL, Part, refuse
from scoring.survey.limits import MAX_LABEL_LENGTH
from scoring.tags import Tag
from scoring.text import N_

MAX_BATCH = 500
MAX_ATTRIBUTES = 200
MAX_FAULTS_LISTED = 100_000

D = TypeVar("D", bound=BaseModel)
MAX_PHOTOS = 100


def _uuid(value: object) -> object:
    try:
        return UUID(value) if isinstance(value, str) else UUID("")
    except ValueError:
        refuse((), N_("Expected a UUID, such as 75f6e16d-9f33-4ecf-87c5-28a3321f3006."))


def _time(value: object) -> object:
    try:
        moment = datetime.fromisoformat(value.upper() if isinstance(value, str) else "")
    except ValueError:
        refuse((), N_("Expected an ISO 8601 time, such as 2023-06-23T12:00:00+03:00."))
    if not 1900 <= moment.year <= 2999:
        refuse((), N_("Expected a year from 1900 to 2999."))
    return moment


def text_of(max_length: int) -> StringConstraints:
    return StringConstraints(max_length=max_length, pattern=WITHOUT_NUL)


Id = Annotated[UUID, BeforeValidator(_uuid)]
Time = Annotated[datetime, BeforeValidator(_time)]
Remark = Annotated[str, text_of(20_000)]


class BuildingDocument(Part):
    """An unknown building is created. Other keys, with plain values, are kept as attributes."""

    model_config = ConfigDict(extra="allow")

    id: Id
    name: Annotated[str, text_of(300)] = ""
    address: Annotated[str, text_of(500)] = ""
    latitude: float | None = Field(None, ge=-90, le=90)
    longitude: float | None = Field(None, ge=-180, le=180)
    use: Use | None = Field(None, strict=False)
    dwellings: int | None = Field(None, ge=0, le=100_000)
    occupants: int | None = Field(None, ge=0, le=1_000_000)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        return {k: v for k, v in data.items() if v is not None} if isinstance(data, dict) else data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            refuse((missing,), N_("A position needs both latitude and longitude."))
        if len(self.attributes) > MAX_ATTRIBUTES:
            refuse((), N_("Expected at most {limit} items."), limit=MAX_ATTRIBUTES)
        for key, value in self.attributes.items():
            if not (_is_plain(key) and _is_plain(value)):
                refuse((key,), N_("Expected a number, true, false, or up to 2,000 characters."))
        return self

    @property
    def attributes(self) -> dict[str, Any]:
        return self.model_extra or {}


def _is_plain(value: object) -> bool:
    if isinstance(value, str):
        return len(value) <= 2000
    return isinstance(value, int | float) and abs(value) < 2**63


class InspectionDocument(Part):
    id: Id = Field(description="Made by the client, so that sending it again is harmless.")
    building: BuildingDocument
    inspected_at: Time = Field(description="Without an offset, the campaign's time zone applies.")
    supersedes: Id | None = Field(None, description="The inspection that this one replaces.")
    restores: bool = Field(
        False, description="It counts, though the visit that it corrects has been withdrawn."
    )
    posted_tag: Tag | None = Field(None, description="The placard left on the door.")
    posted_reason: Remark = Field("", description="Why it differs from the computed tag.")
    restrictions: Remark = Field("", description="Printed on the placard.")
    notes: Remark = ""
    survey: Survey = Field(default_factory=lambda: Survey.model_validate({}))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.supersedes == self.id:
            refuse(("supersedes",), N_("An inspection cannot supersede itself."))
        return self


def validated(model: type[D], data: object, *, later: str = "") -> D:
    """Validate with a model. Raises `Invalid`, translated, naming each field at fault.

    The text under the key `later` is left for the caller to validate, item by item.
    """
    check_text(data | {later: None} if later and isinstance(data, dict) else data)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # pydantic can only list them all, at a kilobyte each.
        if error.error_count() > MAX_FAULTS_LISTED:
            message = gettext("%(count)s fields are wrong. Check the document's format.")
            refusal = Invalid(message % {"count": error.error_count()})
        else:
            refusal = Invalid.fields([(p.path, p.render(gettext)) for p in problems_from(error)])
    # Out here, so that the refusal does not keep pydantic's error alive.
    raise refusal


class PhotoNote(Part):
    id: Id = Field(description="Made by the client, so that sending it again is harmless.")
    member: Annotated[str, text_of(MAX_LABEL_LENGTH)] = Field(
        "", description="A member's label. Empty for the building as a whole."
    )


class PhotoNotes(Part):
    photos: list[PhotoNote] = Field(max_length=MAX_PHOTOS)


class InspectionItem(Part):
    kind: Literal["inspection"]
    inspection: dict[str, Any]
    photos: list[PhotoNote] = Field(default_factory=list, max_length=MAX_PHOTOS)


class PostingItem(Part):
    kind: Literal["posting"]
    id: Id
    building: Id
    tag: Tag | None = None
    posted_at: Time | None = None


class OutboxListing(Part):
    """Its items are checked one by one, so that a bad one does not hold up the others."""

    format: Literal["quaketag-outbox"]
    version: Literal[1]
    campaign: Annotated[str, text_of(50)]
    user: Annotated[str, text_of(150)]
    items: list[Any] = Field(max_length=MAX_BATCH)
