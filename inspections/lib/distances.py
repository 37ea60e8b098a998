import math

M_PER_DEGREE = 111_195.0


def distance_km(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Between latitude and longitude pairs, on a flat map: enough to tell near from far."""
    east = math.remainder(one[1] - other[1], 360)
    narrowing = math.cos(math.radians((one[0] + other[0]) / 2))
    return M_PER_DEGREE / 1000 * math.hypot(one[0] - other[0], east * narrowing)
