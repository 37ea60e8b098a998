from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.buildings.selectors import Case
from inspections.models.base import Tag
from inspections.models.decisions import Decision


class DecisionForm(forms.Form):
    """One list of rulings, none chosen beforehand: a tag is never relaxed by default."""

    revision = forms.IntegerField(widget=forms.HiddenInput)
    ruling = forms.ChoiceField(label=_("Your decision"), widget=forms.RadioSelect)
    reason = forms.CharField(
        label=_("Reason"),
        max_length=5000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("It is kept with your name. Residents do not see it."),
    )
    restrictions = forms.CharField(
        label=_("Restrictions"),
        max_length=5000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_(
            "They are printed on the placard, in place of the inspectors' restrictions."
            " What an inspector wrote for another tag is not printed:"
            " repeat here what still applies."
        ),
    )

    def __init__(self, case: Case, data: Any = None) -> None:
        restrictions = case.ruling.restrictions if case.ruling else ""
        initial = {"revision": case.building.revision, "restrictions": restrictions}
        super().__init__(data, initial=initial)
        self.fields["ruling"].choices = _rulings(case)  # type: ignore[attr-defined]
        self.case = case

    def clean(self) -> None:
        """The last decision's restrictions are filled in, and must not slip on to another tag."""
        last, given = self.case.ruling, self.cleaned_data
        if not (last and last.restrictions and "ruling" in given):
            return
        tags = {f"accept:{entry.inspection.uuid}": entry.tag for entry in self.case.entries}
        tag = tags.get(given["ruling"]) or given["ruling"].partition(":")[2]
        is_unchanged = given.get("restrictions", "").split() == last.restrictions.split()
        if is_unchanged and tag not in ("", last.tag):
            message = gettext("These were written for another tag. Reword them, or clear them.")
            self.add_error("restrictions", message)

    @property
    def decision(self) -> dict[str, Any]:
        """As `services.decisions.decide` takes it."""
        given = dict(self.cleaned_data)
        kind, _colon, what = given.pop("ruling").partition(":")
        if kind == Decision.Kind.ACCEPT:
            return given | {"kind": kind, "inspection_id": UUID(what)}
        return given | {"kind": kind, "tag": what}

    def renew(self, revision: int) -> None:
        """Keep the words, but have the ruling chosen again on what is now known."""
        typed = {name: self.data.get(name, "") for name in ("reason", "restrictions")}
        self.data = typed | {"revision": revision}


def _rulings(case: Case) -> list[tuple[str, str]]:
    accept = gettext("Accept inspection %(number)s: %(tag)s")
    rulings = [
        (f"accept:{e.inspection.uuid}", accept % {"number": e.number, "tag": Tag(e.tag).label})
        for e in case.entries
        if e.tag and not e.undos
    ]
    rulings += [
        (f"override:{tag.value}", gettext("Override: %(tag)s") % {"tag": tag.label}) for tag in Tag
    ]
    if case.building.tag or case.has_barred_green:
        rulings.append(("remove", gettext("Remove the tag, after repair or demolition")))
    return rulings


class MergeForm(forms.Form):
    duplicate = forms.UUIDField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("How do you know that they are one building?"),
        max_length=5000,
        widget=forms.Textarea({"rows": 2}),
    )
