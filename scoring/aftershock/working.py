"""The aftershock check's intermediate values."""

from response_sim import Capacity
from scoring.aftershock.request import Request
from scoring.text import N_
from scoring.working import Group, Quantity, group

_MODEL = "Maeda section 4"
PERIOD = Quantity("T", N_("Period"), "s", _MODEL, ours=True)
STRENGTH = Quantity("Cy", N_("Yield coefficient"), "", _MODEL, ours=True)
ULTIMATE = Quantity("μu", N_("Ultimate ductility"), "", _MODEL, ours=True)
AT_PEAK = Quantity("μmax", N_("Ductility at peak strength"), "", "Maeda Fig. 7")
RESIDUAL = Quantity("R", N_("Residual capacity"), "%", "Maeda Eq 3")
ESTIMATED_RESIDUAL = RESIDUAL._replace(ours=True)
DAMAGED_TO = Quantity("μd", N_("Ductility reached in the mainshock"), "", _MODEL, ours=True)
SCALE = Quantity("s", N_("Factor on the record"), "", _MODEL, ours=True)
PEAK = Quantity("PGA", N_("Peak ground acceleration of the aftershock"), "g", _MODEL, ours=True)
BEFORE = Quantity("Ad0", N_("Margin before the damage"), "", "Maeda Eq 4")
AFTER = Quantity("Adi", N_("Margin after the damage"), "", "Maeda Eq 4")
RATIO = Quantity("Rdyn", N_("Share of the capacity that is left"), "", "Maeda Eq 4")


def working(request: Request, peak_g: float, found: Capacity) -> Group:
    building = request.building
    oscillator = building.oscillator
    residual = RESIDUAL if building.sources["damaged_to"] == "r_index" else ESTIMATED_RESIDUAL
    steps = [
        PERIOD(oscillator.period_s),
        STRENGTH(oscillator.yield_coefficient),
        ULTIMATE(oscillator.ultimate_ductility),
        AT_PEAK(oscillator.ductility_at_peak_force),
        residual(building.r),
        DAMAGED_TO(building.damaged_to),
        SCALE(request.scale),
        PEAK(peak_g),
        BEFORE(found.undamaged_margin / request.scale),
        AFTER(found.margin / request.scale),
        RATIO(found.r_dyn),
    ]
    return group("aftershock", steps)
