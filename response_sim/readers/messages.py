"""Every refusal and warning of the readers, under its stable code."""

from response_sim.record import N_, RecordError, RecordWarning

REFUSALS = {
    "unreadable": N_("The file cannot be opened: {reason}."),
    "empty": N_("The file is empty."),
    "too_large": N_("The file is larger than the limit of {limit_mb} MB."),
    "too_many_lines": N_("The file has more lines than the limit of {limit}."),
    "line_too_long": N_("Line {line} is longer than the limit of {limit} characters."),
    "too_many_points": N_("A channel has more samples than the limit of {limit}."),
    "too_long": N_("The record lasts longer than the limit of {limit_s} s."),
    "archive": N_(
        "This is a compressed archive or a workbook. Unpack it, or save the sheet as CSV, "
        "and use that file."
    ),
    "binary": N_("This is a binary file. Use the text (ASCII) form of the data."),
    "unknown_format": N_(
        "No samples were found in a known format. Use PEER AT2, ESM, AFAD, K-NET, KiK-net, JMA, "
        "CWA, CSMIP V2, GeoNet, COSMOS, SMC, SLIST, or one or two columns of numbers."
    ),
    "unread_format": N_(
        "This file is in the {name} format, which quaketag does not read. "
        "Use the corrected acceleration as text, such as SLIST or two columns of numbers."
    ),
    "uneven_samples": N_("The samples are not evenly spaced in time. Use the corrected file."),
    "shakemap": N_("This is a ShakeMap grid, not an acceleration record."),
    "velocity": N_("Line {line} says that this file holds velocity. Use the acceleration file."),
    "displacement": N_(
        "Line {line} says that this file holds displacement. Use the acceleration file."
    ),
    "spectrum": N_("Line {line} says that this file holds a spectrum. Use the acceleration file."),
    "uncorrected": N_("This is an uncorrected CSMIP file. Use the corrected one, ending in V2."),
    "header_missing": N_("The header has no “{field}”. The file is cut short or has been edited."),
    "header_invalid": N_("Line {line} of the header cannot be understood: “{text}”."),
    "truncated": N_("The file is truncated: the data stop early, at line {line}."),
    "values_missing": N_(
        "The file is truncated: the header promises {expected} samples, "
        "but there are {found}, ending at line {line}."
    ),
    "channels_missing": N_(
        "The file is truncated: it should hold {expected} channels, but it holds {found}."
    ),
    "values_surplus": N_(
        "The header promises {expected} samples, but there are {found}, ending at line {line}."
    ),
    "not_a_number": N_("Line {line} holds “{text}” where a number should be."),
    "not_finite": N_("Line {line} holds “{text}”, which is a missing or infinite value."),
    "mixed_decimals": N_(
        "Line {line} has a comma in a number, but other numbers have a decimal point. "
        "Save the file with one decimal mark and no thousands separator."
    ),
    "ragged_row": N_("Line {line} should hold {expected} values, but it holds {found}."),
    "too_many_columns": N_(
        "Line {line} holds {found} values. A plain file has one column (acceleration) "
        "or two (time and acceleration)."
    ),
    "only_times": N_("The only column rises throughout, so it holds times, not accelerations."),
    "too_few_points": N_("A record needs at least two samples."),
    "uneven_time": N_(
        "The time step is uneven at line {line}, where the time goes from {before_s} s to "
        "{after_s} s. The first column must be time, rising in equal steps."
    ),
    "dt_impossible": N_(
        "A time step of {dt_s} s is not that of an accelerogram. "
        "It must lie between {least_s} s and {most_s} s."
    ),
    "dt_conflict": N_("The file states a time step of {stated_s} s, but {given_s} s was given."),
    "units_unknown": N_("“{units}” is not a known unit of acceleration. Use one of {known}."),
    "units_conflict": N_("The file states its units as {stated}, but {given} was given."),
    "peak_impossible": N_(
        "In {units}, channel {channel} peaks at {peak_g} g. No ground motion reaches "
        "{limit_g} g, so check the units."
    ),
    "no_motion": N_("The record holds no motion: its samples never change."),
    "not_shakemap": N_("This is not a ShakeMap grid. Use the event's grid.xml file."),
    "xml_invalid": N_("The XML is truncated or damaged at line {line}."),
    "xml_forbidden": N_("The XML declares a document type or entities, which are not allowed."),
    "grid_too_large": N_("The grid has more nodes than the limit of {limit}."),
    "grid_incomplete": N_("The grid has no valid “{field}”. Use the event's grid.xml file."),
    "grid_units": N_("The grid gives {field} in “{units}”, where per cent of g is expected."),
    "grid_node_count": N_("The grid should have {expected} nodes, but it has {found}."),
    "grid_node_invalid": N_("Node {node} of the grid has a missing or impossible value."),
    "grid_irregular": N_("The nodes do not form a regular grid of {columns} by {rows}."),
}

WARNINGS = {
    "peak_high": N_(
        "Channel {channel} peaks at {peak_g} g, which few earthquakes reach. Check the units."
    ),
    "peak_low": N_(
        "Channel {channel} peaks at only {peak_g} g, too weak to be felt. Check the units."
    ),
    "peak_differs": N_(
        "The header gives channel {channel} a peak of {stated_g} g, but its samples peak at "
        "{peak_g} g. The samples are used."
    ),
    "offset": N_(
        "Channel {channel} does not swing about zero. Check that it is a corrected acceleration."
    ),
    "dt_coarse": N_("A time step of {dt_s} s is too coarse to show how stiff buildings respond."),
    "vertical_only": N_("The file holds only vertical motion. The check needs a horizontal one."),
    "borehole": N_("This sensor is down a borehole, where shaking is weaker than at the surface."),
    "some_channels": N_("The station recorded {expected} channels, but this file holds {found}."),
    "blank_rows": N_(
        "The blank line before line {line} was skipped. Check that no sample is missing there."
    ),
}


def refusal(code: str, **params: str | int | float) -> RecordError:
    return RecordError(code, REFUSALS[code], params)


def warning(code: str, **params: str | int | float) -> RecordWarning:
    return RecordWarning(code, WARNINGS[code], params)


def excerpt(text: str, length: int = 40) -> str:
    """A piece of the file that is short and safe enough to print."""
    return "".join(filter(str.isprintable, " ".join(text[: 20 * length].split())))[:length]
