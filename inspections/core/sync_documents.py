"""What travels beside an inspection: its photos' ids, a changed placard, a whole outbox."""

from typing import Annotated, Any, Literal

from pydantic import Field

from inspections.core.documents import MAX_BATCH, Id, Time, text_of
from scoring.survey.fields import Part
from scoring.survey.limits import MAX_LABEL_LENGTH
from scoring.tags import Tag

MAX_PHOTOS = 100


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
