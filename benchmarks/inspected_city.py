"""Fill an empty installation with a campaign `city`, each building inspected once and scored.

Half the surveys have member data. No two buildings have the same height, and so the same period.
"""

import os
import sys
from random import Random
from uuid import uuid4

import django

BATCH_SIZE = 2_000
KINDS_OF_SURVEY = 1_000


def fill(count: int) -> None:
    """Rows are written directly, and results are shared between like surveys, to be quick."""
    from django.contrib.auth.models import User
    from django.db import transaction
    from django.utils import timezone

    import scoring
    from inspections.campaigns.services.campaigns import create_campaign
    from inspections.demo import layout, surveys
    from inspections.lib.bulk import update_rows
    from inspections.models.buildings import Building
    from inspections.models.inspections import Inspection
    from inspections.models.results import Result
    from inspections.operations.database import prepare_database

    prepare_database()
    campaign, user, random = create_campaign(slug="city"), User.objects.create_user("a"), Random(1)
    lots, kinds = layout.lots(random), []
    for number in range(KINDS_OF_SURVEY):
        lot, severity = random.choice(lots), random.uniform(0, 0.8)
        survey = (
            surveys.member_survey(random, lot, severity, detailed=False)
            if number % 2
            else surveys.rapid_survey(random, lot, severity)
        )
        kinds.append((survey, scoring.assess(scoring.parse_survey(survey))))
    for start in range(0, count, BATCH_SIZE):
        chosen = random.choices(kinds, k=min(BATCH_SIZE, count - start))
        with transaction.atomic():
            buildings = Building.objects.bulk_create(
                Building(campaign=campaign, tag=result["tag"] or "") for _, result in chosen
            )
            inspections = Inspection.objects.bulk_create(
                Inspection(
                    campaign=campaign,
                    uuid=uuid4(),
                    building=building,
                    inspector=user,
                    inspected_at=timezone.now(),
                    document={"survey": survey | {"height_m": random.uniform(5, 45)}},
                )
                for building, (survey, _) in zip(buildings, chosen, strict=True)
            )
            results = Result.objects.bulk_create(
                Result(inspection=inspection, policy=campaign.policy, data=result)
                for inspection, (_, result) in zip(inspections, chosen, strict=True)
            )
            for building, stored in zip(buildings, results, strict=True):
                building.governing_result = stored
            update_rows(buildings, ["governing_result"])


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    fill(int(sys.argv[1]))
