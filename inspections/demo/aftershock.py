"""An invented aftershock for the demo. Only rows and jobs are stored: the workers do the rest."""

import numpy as np
from django.contrib.auth.models import User
from django.db.models import Max, Min
from django.utils import timezone

from inspections.aftershocks.services.checks import ask_for_check
from inspections.aftershocks.services.records import add_record
from inspections.aftershocks.services.scenarios import start_scenario
from inspections.core.selectors.buildings import buildings_of
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection
from response_sim import G_M_S2, Channel, Record
from response_sim.shakemap import Event, ShakeMap

RECORD = "Harbour station (invented)"
DT_S = 0.01
NODES = 81
STRONGEST_G = 0.42
CHECKS = 8
CHECKED_AT_G = 0.2


def add_aftershock(campaign: Campaign, coordinator: User) -> None:
    """Add an invented aftershock. Call once the campaign's inspections are scored."""
    add_record(campaign=campaign, actor=coordinator, record=invented_record(), name=RECORD)
    start_scenario(
        campaign=campaign, actor=coordinator, record=RECORD, grid=invented_grid(campaign)
    )
    # The named landmarks first: they have the detailed surveys.
    surveyed = buildings_of(campaign).filter(r_index__gt=0).order_by("-name", "pk")[:CHECKS]
    governing = list(surveyed.values_list("governing_result", flat=True))
    for inspection in Inspection.objects.filter(results__in=governing):
        request = {"record": RECORD, "pga_g": CHECKED_AT_G}
        ask_for_check(inspection=inspection, actor=coordinator, request=request)


def invented_record() -> Record:
    """Noise, filtered as by firm ground and shaped to rise and die away."""
    random = np.random.default_rng(3)
    time_s = np.arange(2400) * DT_S
    ratio = np.fft.rfftfreq(len(time_s), DT_S) / 2.8
    ground = ratio**2 / (0.02 + ratio**2) / np.hypot(1 - ratio**2, 1.1 * ratio)
    envelope = time_s**2 * np.exp(-time_s / 2.2)
    channels = []
    for name, peak_g in (("N-S", 0.31), ("E-W", 0.26)):
        noise = np.fft.irfft(np.fft.rfft(random.normal(size=len(time_s))) * ground) * envelope
        channels.append(Channel(name, False, DT_S, noise / np.abs(noise).max() * peak_g * G_M_S2))
    return Record("two_column", tuple(channels), "An invented aftershock, made for the demo")


def invented_grid(campaign: Campaign) -> ShakeMap:
    """A grid of shaking that is strongest near the town's north-east corner."""
    box = buildings_of(campaign).aggregate(
        west=Min("longitude"), south=Min("latitude"), east=Max("longitude"), north=Max("latitude")
    )
    # In widths of the town, from its south-west corner.
    across = np.linspace(-1.5, 2.5, NODES)
    longitudes = box["west"] + across * (box["east"] - box["west"])
    latitudes = box["south"] + across * (box["north"] - box["south"])
    x, y = np.meshgrid(across, across)
    distance = np.hypot(x - 0.85, 0.8 * (y - 0.8)) * (1 + 0.12 * np.sin(5 * x) * np.cos(4 * y))
    pga_g = STRONGEST_G / (1 + (distance / 0.45) ** 2)
    event = Event(
        id="invented",
        description="Magnitude 5.8 aftershock (invented)",
        time=timezone.now().isoformat(timespec="seconds"),
        magnitude=5.8,
    )
    return ShakeMap(event, latitudes, longitudes, pga_g, 2.2 * pga_g)
