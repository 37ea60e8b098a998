"""A result, for a person at a terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from scoring import Result
from scoring.result import BAND_LABELS, Band
from scoring.working import METHOD_LABELS, Group

STYLES = {
    "green": "bold white on green",
    "yellow": "bold black on yellow",
    "red": "bold white on red",
}


def headline(result: Result) -> Text:
    tag = result["tag"]
    line = Text()
    line.append(f" {(tag or 'not determined').upper()} ", STYLES.get(tag or "", "reverse"))
    if r := result["r_index"]:
        line.append(f"  R {r['value']:.1f} % ({r['damage_level']}; storey {r['storey']}, ")
        line.append(f"{r['direction']})")
    if p25 := result["p25"]:
        line.append(f"  P25 {p25['value']:.1f} ({BAND_LABELS[p25['band']].lower()})")
    if bound := result.get("p25_bound"):
        line.append(f"  P25 at most {bound['value']:.1f} ({_band_at_best(bound['band'])})")
    if index := result["seismic_index"]:
        line.append(f"  Is {index['before']:.2f} before, {index['after']:.2f} after")
    if aftershock := result["aftershock"]:
        line.append(f"  aftershock margin {aftershock['margin']:.2f}")
    return line


def _band_at_best(band: Band) -> str:
    """The true score may be lower than a bound, so only the worst band is certain."""
    label = BAND_LABELS[band].lower()
    return label if band == "high_risk" else f"at best: {label}"


def print_result(console: Console, result: Result, *, with_working: bool) -> None:
    console.print(headline(result), soft_wrap=True)
    sections = {
        "Reasons": [finding["message"] for finding in result["reasons"]],
        "Warnings": [finding["message"] for finding in result["warnings"]],
        "Missing": [finding["message"] for finding in result["missing"]],
        "Advice": [finding["message"] for finding in result["advice"]],
    }
    if pushover := result["pushover"]:
        sections["Pushover"] = [
            f"{axis}: Ap {curves['before']['ap_g']:.3f} g before, "
            f"{curves['after']['ap_g']:.3f} g after, against AT {pushover['at_g']:.3f} g"
            for axis, curves in (("x", pushover["x"]), ("y", pushover["y"]))
        ]
    for title, sentences in sections.items():
        if sentences:
            console.print(f"\n{title}", style="bold")
            console.print(Text("\n".join(f"  - {s}" for s in sentences)), soft_wrap=True)
    if with_working:
        for group in result["working"]:
            console.print("", _table(group))


def _table(group: Group) -> Table:
    where = [f"{key} {group[key]}" for key in ("storey", "member") if group[key] is not None]
    title = ", ".join(filter(None, [METHOD_LABELS[group["method"]], *where, group["direction"]]))
    table = Table("Symbol", "Quantity", "Value", "Unit", "Source", title=title, box=None)
    for step in group["steps"]:
        value = step["value"] if isinstance(step["value"], str) else f"{step['value']:.6g}"
        source = f"{step['source']} [ours]" if step["ours"] else step["source"]
        table.add_row(*map(Text, (step["symbol"], step["label"], value, step["unit"], source)))
    return table
