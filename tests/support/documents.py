"""Inspections as a client would send them."""

from uuid import uuid4

SOUND = dict.fromkeys(
    ("collapse", "leaning", "structural", "falling", "ground", "neighbour"), "none"
)
HAZARDS = {
    "green": SOUND,
    "yellow": SOUND | {"falling": "moderate"},
    "red": SOUND | {"structural": "severe"},
    None: {},
}


def inspection(tag="green", *, building=None, survey=None, **fields):
    """A rapid assessment that earns `tag`. `building` is an id, or the building's details."""
    details = building if isinstance(building, dict) else {"id": str(building or uuid4())}
    return {
        "id": str(uuid4()),
        "building": {"id": str(uuid4()), **details},
        "inspected_at": "2026-03-01T09:00:00+03:00",
        "survey": {"hazards": dict(HAZARDS[tag]), **(survey or {})},
        **fields,
    }
