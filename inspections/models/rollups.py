"""Derived tables: `inspections.counts` keeps them, and can make them again from the buildings.

They have no foreign keys, so that writing to them locks nothing else.
"""

from django.db import models


class Derived(models.Model):
    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{type(self).__name__} {self.pk}"


class BuildingDelta(Derived):
    """A building as it became (`sign` 1) or ceased to be (-1), until it is folded in."""

    campaign_id = models.BigIntegerField(db_index=True)
    building_id = models.BigIntegerField()
    sign = models.SmallIntegerField()
    has_new_text = models.BooleanField()

    district_id = models.BigIntegerField(null=True)
    team_id = models.BigIntegerField(null=True)
    assignee_id = models.BigIntegerField(null=True)
    use = models.TextField()
    tag = models.TextField()
    visit = models.TextField()
    review_reason = models.TextField()
    stage = models.TextField()
    needs_posting = models.BooleanField()
    reinspection_due_since = models.DateTimeField(null=True)
    first_visited_at = models.DateTimeField(null=True)
    dwellings = models.IntegerField(null=True)
    occupants = models.IntegerField(null=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    r_index = models.FloatField(null=True)
    p25 = models.FloatField(null=True)


class Rollup(Derived):
    campaign_id = models.BigIntegerField()
    # Empty for the whole campaign; else one district, team or use, as in "district:12".
    scope = models.TextField()
    kind = models.TextField()

    green = models.BigIntegerField()
    yellow = models.BigIntegerField()
    red = models.BigIntegerField()
    untagged = models.BigIntegerField()

    class Meta:
        abstract = True


class GroupCount(Rollup):
    """The buildings of one district, team, use, assignee, review reason or stage."""

    label = models.TextField()

    not_visited = models.BigIntegerField()
    no_access = models.BigIntegerField()
    not_determined = models.BigIntegerField()
    repost = models.BigIntegerField()
    reinspect = models.BigIntegerField()
    work_left = models.BigIntegerField()
    essential_left = models.BigIntegerField()
    unassigned_left = models.BigIntegerField()
    to_review = models.BigIntegerField()
    unplaced = models.BigIntegerField()
    red_dwellings = models.BigIntegerField()
    red_dwellings_unknown = models.BigIntegerField()
    red_occupants = models.BigIntegerField()
    red_occupants_unknown = models.BigIntegerField()
    yellow_dwellings = models.BigIntegerField()
    yellow_dwellings_unknown = models.BigIntegerField()
    yellow_occupants = models.BigIntegerField()
    yellow_occupants_unknown = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign_id", "scope", "kind", "label"], name="group_count_once"
            )
        ]


class CellCount(Rollup):
    """The buildings in one cell of a grid: the map's at some level, time, or R against P25."""

    x = models.BigIntegerField()
    y = models.BigIntegerField()

    x_sum = models.BigIntegerField()
    y_sum = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign_id", "scope", "kind", "x", "y"], name="cell_count_once"
            )
        ]


class InspectionCount(Derived):
    """A campaign's rows add up to its number of inspections."""

    campaign_id = models.BigIntegerField(db_index=True)
    inspections = models.BigIntegerField()


class SearchEntry(Derived):
    """A building's search text, apart from it so that a change of tag does not index it again."""

    id = models.BigIntegerField(primary_key=True)
    search_text = models.TextField()
