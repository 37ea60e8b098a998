"""What a placard says, in our own words. The printed placard, the tablet and the public page agree.

The sentences are kept in English, so that each can be shown in several languages at once.
"""

from typing_extensions import TypedDict

from scoring.text import N_


class TagWording(TypedDict):
    colour: str
    heading: str
    meaning: str
    may: list[str]
    may_not: list[str]


TAG_WORDING: dict[str, TagWording] = {
    "green": {
        "colour": N_("Green"),
        "heading": N_("May be used"),
        "meaning": N_("The inspection found no earthquake damage that limits its use."),
        "may": [N_("You may live and work in this building.")],
        "may_not": [N_("Do not stay if you see new damage after an aftershock. Report it.")],
    },
    "yellow": {
        "colour": N_("Yellow"),
        "heading": N_("Limited entry"),
        "meaning": N_("This building is damaged, or there is a danger near it."),
        "may": [N_("You may go in briefly for essentials, unless a restriction forbids it.")],
        "may_not": [N_("Do not live, sleep or work here.")],
    },
    "red": {
        "colour": N_("Red"),
        "heading": N_("Do not enter"),
        "meaning": N_("Going into this building, or near it, could kill you."),
        "may": [N_("You may ask the authority for help with shelter and belongings.")],
        "may_not": [N_("Do not go in, even for a moment. Keep away from the walls.")],
    },
}

NOTES: dict[str, str] = {
    "restrictions": N_("Restrictions"),
    "more_restrictions": N_("There are more restrictions. Ask the authority before you go in."),
    "exterior_only": N_("Inspected from the outside only."),
    "no_access": N_("The inspectors had no access to this building."),
    "decided_green": N_("A reviewing engineer has decided that this building may be used."),
    "vulnerable_as_built": N_(
        "The earthquake did this building little harm, but it is vulnerable as built."
    ),
    "vulnerable_ground": N_(
        "The earthquake did this building little harm, but it is vulnerable as built,"
        " because of the ground under it."
    ),
    "decided_vulnerable_as_built": N_("This building is vulnerable as built."),
    "decided_vulnerable_ground": N_(
        "This building is vulnerable as built, because of the ground under it."
    ),
    "provisional": N_("Provisional: the office has not yet confirmed this tag."),
    "do_not_remove": N_("Do not remove or cover this placard. Only the authority may change it."),
    "date": N_("Date"),
    "contact": N_("Contact"),
    "scan": N_("Scan for the current tag"),
    "demo": N_("Demonstration: this town and its data are invented."),
}

# The sentences that the form offers, each with the tags that it suits.
READY_MADE_RESTRICTIONS: dict[str, list[str]] = {
    N_("Enter only briefly, to collect belongings."): ["yellow"],
    N_("Keep out of the marked area."): ["green", "yellow", "red"],
    N_("Do not use gas or electricity."): ["green", "yellow", "red"],
}


def rules_of(tag: str) -> list[tuple[str, str]]:
    """What people may and may not do, each with its kind. Under yellow and red, the ban leads."""
    may = [("may", text) for text in TAG_WORDING[tag]["may"]]
    may_not = [("may-not", text) for text in TAG_WORDING[tag]["may_not"]]
    return may + may_not if tag == "green" else may_not + may


class PlacardWording(TypedDict):
    tags: dict[str, TagWording]
    notes: dict[str, str]


PLACARD_WORDING: PlacardWording = {"tags": TAG_WORDING, "notes": NOTES}
