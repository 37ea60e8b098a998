"""What is refused before an analysis starts."""

from numbers import Real

from response_sim.record import N_, RecordError


class SimulationError(RecordError):
    """The record cannot be run as asked. It has a `code`, `template` and `params` likewise."""


def require_within(name: str, value: object, lowest: float, highest: float) -> None:
    """Refuse anything but a number in the range, so NaN too."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and lowest <= value <= highest):  # type: ignore[operator]
        raise SimulationError(
            "out_of_range",
            N_("{name} must be a number from {lowest} to {highest}, not {value}."),
            {"name": name, "lowest": f"{lowest:g}", "highest": f"{highest:g}", "value": str(value)},
        )
