"""The XML of a USGS ShakeMap grid, versions 3.5 and 4."""

import io
import re
from array import array
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from response_sim.readers.messages import excerpt, refusal
from response_sim.readers.numbers import Floats, as_float
from response_sim.readers.text import decode
from response_sim.readers.units import M_S2_PER_UNIT, acceleration_unit
from response_sim.record import G_M_S2, RecordError

MAX_NODES = 2_000_000
_MAX_MARKUP = 10_000  # a real grid has some tens of tags and attributes
_MOST_G = {"PGA": 10, "PSA03": 30}
_ROOT = re.compile(r"<(?:\w+:)?shakemap_grid\b")


def is_shakemap(data: bytes) -> bool:
    """Whether a file, of which the first 4,096 bytes are enough, is a ShakeMap grid."""
    try:
        return _ROOT.search(decode(data[:4096])) is not None
    except RecordError:
        return False


def parse(data: bytes) -> Element:
    text = decode(data).lstrip()
    if not is_shakemap(data) or text.count("<") + text.count("=") > _MAX_MARKUP:
        raise refusal("not_shakemap")
    if text.count("\n") > 2 * MAX_NODES:
        raise refusal("grid_too_large", limit=MAX_NODES)
    try:
        return fromstring(text, forbid_dtd=True)
    except DefusedXmlException as error:
        raise refusal("xml_forbidden") from error
    except ParseError as error:
        raise refusal("xml_invalid", line=error.position[0]) from error


def attribute_number(element: Element, name: str) -> float | None:
    value = as_float(element.get(name, ""))
    return value if value is not None and abs(value) < 1e9 else None


def read_nodes(root: Element) -> tuple[Floats, Floats, dict[str, Floats]]:
    """Rising latitudes and longitudes, and the fields of acceleration in g on them."""
    specification = _child(root, "grid_specification")
    columns, rows = (int(_required(specification, name, least=2)) for name in ("nlon", "nlat"))
    if columns * rows > MAX_NODES:
        raise refusal("grid_too_large", limit=MAX_NODES)
    nodes = _node_table(root)
    if len(nodes["LON"]) != columns * rows:
        raise refusal("grid_node_count", expected=columns * rows, found=len(nodes["LON"]))

    # Across the antimeridian, some grids run on past 180 and others jump to -180.
    seam = _required(specification, "lon_min", least=-360) - 1
    node_longitudes = nodes.pop("LON")
    node_longitudes -= 360 * np.floor((node_longitudes - seam) / 360)
    node_longitudes -= 360 * np.floor((node_longitudes.min() + 180) / 360)
    longitudes, column = _axis(node_longitudes, columns)
    latitudes, row = _axis(nodes.pop("LAT"), rows)
    place = row * columns + column
    order = np.argsort(place)
    if min(row.min(), column.min()) < 0 or (place[order] != np.arange(len(place))).any():
        raise refusal("grid_irregular", columns=columns, rows=rows)
    return latitudes, longitudes, {k: v[order].reshape(rows, columns) for k, v in nodes.items()}


def _child(root: Element, name: str) -> Element:
    element = root.find(f"{{*}}{name}")
    if element is None:
        raise refusal("grid_incomplete", field=name)
    return element


def _required(element: Element, name: str, least: float) -> float:
    value = attribute_number(element, name)
    if value is None or value < least:
        raise refusal("grid_incomplete", field=name)
    return value


def _node_table(root: Element) -> dict[str, Floats]:
    """Position and acceleration at each node, in the file's order."""
    declared = root.findall("{*}grid_field")
    fields = {field.get("name", "").upper(): field for field in declared}
    names = ["LON", "LAT", *(name for name in _MOST_G if name in fields)]
    indices = [attribute_number(field, "index") for field in declared]
    for name in names:
        index = attribute_number(fields[name], "index") if name in fields else None
        if index not in range(1, len(declared) + 1) or indices.count(index) > 1:
            raise refusal("grid_incomplete", field=name)
    wanted = [int(_required(fields[name], "index", least=1)) - 1 for name in names]

    found = array("d")
    lines = io.BytesIO((_child(root, "grid_data").text or "").encode())
    rows = filter(None, (line.split(maxsplit=len(declared)) for line in lines))
    for node, row in enumerate(rows, start=1):
        if len(row) != len(declared):
            raise refusal("grid_node_invalid", node=node)
        try:
            found.extend([float(row[index]) for index in wanted])
        except ValueError:
            raise refusal("grid_node_invalid", node=node) from None

    nodes = dict(zip(names, np.array(found).reshape(-1, len(names)).T, strict=True))
    valid = (np.abs(nodes["LAT"]) <= 90) & (np.abs(nodes["LON"]) <= 360)
    for name in names[2:]:
        nodes[name] = nodes[name] * _g_per_unit(name, fields[name].get("units", ""))
        valid &= (nodes[name] >= 0) & (nodes[name] < _MOST_G[name])
    if not valid.all():
        raise refusal("grid_node_invalid", node=int(valid.argmin()) + 1)
    return nodes


def _g_per_unit(name: str, spelling: str) -> float:
    unit = acceleration_unit(spelling[:40])
    if unit is None:
        raise refusal("grid_units", field=name, units=excerpt(spelling))
    return M_S2_PER_UNIT[unit] / G_M_S2


def _axis(degrees: Floats, count: int) -> tuple[Floats, Floats]:
    """An even axis through the nodes, and each node's index on it: -1 if it lies off it."""
    axis, spacing = np.linspace(degrees.min(), degrees.max(), count, retstep=True)
    position = (degrees - axis[0]) / max(float(spacing), 1e-9)
    index = np.round(position)
    return axis, np.where(np.abs(position - index) < 0.25, index, -1.0)
