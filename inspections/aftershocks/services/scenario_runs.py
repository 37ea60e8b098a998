"""A scenario's work, in steps of bounded size that may be repeated, raced or killed.

Each step is computed with no lock. It is then stored, with the job for the next one, only if the
scenario is still where the step found it.
"""

from collections.abc import Callable

from django.db import transaction
from django.db.models import Q

import response_sim
from inspections.aftershocks import messages
from inspections.aftershocks.exposure import scenario_rows
from inspections.aftershocks.selectors import count_rows, motion_named
from inspections.aftershocks.services.scenarios import end, job_for, lock_scenario
from inspections.core.selectors.buildings import buildings_of
from inspections.jobs.queue import enqueue
from inspections.lib.bulk import insert_rows, update_rows
from inspections.models.results import Result
from inspections.models.scenarios import Scenario, ScenarioBuilding, ScenarioChunk, Unranked

GATHERED_AT_ONCE = 500
PLANNED_AT_ONCE = 50_000
Status = Scenario.Status

_COLUMNS = [field for field in ScenarioBuilding._meta.concrete_fields if not field.primary_key]


def take_step(scenario_id: int) -> None:
    scenario = Scenario.objects.select_related("campaign").get(pk=scenario_id)
    if scenario.status == Status.GATHERING:
        _gather(scenario)
    elif scenario.status == Status.PLANNING:
        _plan(scenario)


def analyse_chunk(chunk_id: int) -> None:
    chunk = ScenarioChunk.objects.select_related("scenario").filter(pk=chunk_id).first()
    if chunk is None:
        return
    scenario = chunk.scenario
    try:
        found = response_sim.run_chunk(_record(scenario), chunk.plan)
    except response_sim.RecordError as error:
        fail(scenario.pk, error)
        return
    rows = [
        ScenarioBuilding(pk=pk, unranked=Unranked.NOT_ANALYSABLE)
        if margin is None
        else ScenarioBuilding(pk=pk, margin=margin / scale)
        for pk, margin, scale in zip(
            found["indices"], found["margins"], chunk.plan["scales"], strict=True
        )
    ]
    with transaction.atomic():
        scenario = lock_scenario(scenario.pk)
        if ScenarioChunk.objects.filter(pk=chunk_id).delete()[0]:
            update_rows(sorted(rows, key=lambda row: row.pk), ["margin", "unranked"])
            scenario.done += len(rows)
            _save(scenario)


@transaction.atomic
def fail(scenario_id: int, error: response_sim.RecordError) -> None:
    scenario = lock_scenario(scenario_id)
    if scenario.is_running:
        scenario.error = messages.stored(error)
        end(scenario, Status.FAILED)


def run_here(scenario: Scenario, progress: Callable[[Scenario], None]) -> None:
    """Finish it in this process. Any workers help: they start from the other end."""
    while scenario.is_running:
        progress(scenario)
        if scenario.status != Status.ANALYSING:
            take_step(scenario.pk)
        elif chunk_id := scenario.chunks.values_list("pk", flat=True).last():
            analyse_chunk(chunk_id)
        scenario.refresh_from_db()


def _record(scenario: Scenario) -> response_sim.Record:
    return motion_named(scenario.campaign_id, scenario.record_name)[1]


def _gather(seen: Scenario) -> None:
    remaining = buildings_of(seen.campaign).filter(pk__gt=seen.cursor or 0).order_by("pk")
    needed = remaining.only("latitude", "longitude", "tag", "stage", "governing_result")
    buildings = list(needed[:GATHERED_AT_ONCE])
    results = Result.objects.select_related("inspection").only(
        "data", "inspection__document", "inspection__inspected_at", "inspection__received_at"
    )
    governing = results.in_bulk({b.governing_result_id for b in buildings} - {None})
    rows = scenario_rows(seen, _record(seen), buildings, governing)
    with transaction.atomic():
        scenario = lock_scenario(seen.pk)
        if (scenario.status, scenario.cursor) != (seen.status, seen.cursor):
            return
        insert_rows(
            ScenarioBuilding,
            [column.name for column in _COLUMNS],
            ([_plain(getattr(row, column.attname)) for column in _COLUMNS] for row in rows),
        )
        if len(buildings) == GATHERED_AT_ONCE:
            scenario.cursor, scenario.done = buildings[-1].pk, scenario.done + len(rows)
            scenario.total = max(scenario.total, scenario.done)
        else:
            scenario.status, scenario.cursor, scenario.done = Status.PLANNING, None, 0
            scenario.total = scenario.rows.filter(unranked="").count()
        scenario.save()
        enqueue("scenario_step", [job_for(scenario)])


def _plain(value: object) -> object:
    return value.value if isinstance(value, Unranked) else value


def _plan(seen: Scenario) -> None:
    """In order of period, so that buildings which can share analyses meet in one chunk."""
    remaining = seen.rows.filter(unranked="").order_by("period_s", "pk")
    if seen.cursor:
        period_s, pk = seen.cursor
        remaining = remaining.filter(Q(period_s__gt=period_s) | Q(period_s=period_s, pk__gt=pk))
    values = remaining.values_list("pk", "scale", *response_sim.CityBuilding._fields)
    rows = list(values[:PLANNED_AT_ONCE])
    chunks = [
        ScenarioChunk(
            scenario=seen,
            plan={
                **chunk,
                "indices": [rows[index][0] for index in chunk["indices"]],
                "scales": [rows[index][1] for index in chunk["indices"]],
            },
        )
        for chunk in response_sim.plan_chunks(row[2:] for row in rows)
    ]
    with transaction.atomic():
        scenario = lock_scenario(seen.pk)
        if (scenario.status, scenario.cursor) != (seen.status, seen.cursor):
            return
        ScenarioChunk.objects.bulk_create(chunks)
        enqueue("scenario_chunk", [job_for(scenario, chunk=chunk.pk) for chunk in chunks])
        if len(rows) == PLANNED_AT_ONCE:
            scenario.cursor = [rows[-1][2], rows[-1][0]]
            enqueue("scenario_step", [job_for(scenario)])
        else:
            scenario.status, scenario.cursor = Status.ANALYSING, None
        _save(scenario)


def _save(scenario: Scenario) -> None:
    if scenario.status == Status.ANALYSING and not scenario.chunks.exists():
        scenario.counts = count_rows(scenario)
        end(scenario, Status.DONE)
    else:
        scenario.save()
