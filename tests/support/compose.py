"""Reading docker-compose.yml, the Dockerfile and .dockerignore as Docker would."""

import re
import shutil
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
_VARIABLE = re.compile(r"\$(?:\$|\{(\w+)(:[-?])([^}]*)\})")


def load(variables, name="docker-compose.yml"):
    """Raises KeyError for a required variable that is not given."""

    def value(match):
        variable, operator, default = match.groups()
        if variable is None:
            return "$"
        return variables[variable] if operator == ":?" else variables.get(variable) or default

    def filled(node):
        if isinstance(node, dict):
            return {key: filled(item) for key, item in node.items()}
        if isinstance(node, list):
            return [filled(item) for item in node]
        if isinstance(node, str):
            assert "$" not in _VARIABLE.sub("", node), f"a form that is not read here: {node}"
            return _VARIABLE.sub(value, node)
        return node

    return filled(yaml.safe_load((ROOT / name).read_text()))


def variables_of(name):
    return {match[1] for match in _VARIABLE.finditer((ROOT / name).read_text()) if match[1]}


def stage(name):
    """The instructions of one stage of the Dockerfile, as pairs."""
    stages = (ROOT / "Dockerfile").read_text().split("\n\n")
    [text] = [text for text in stages if re.search(rf"^FROM \S+ AS {name}$", text, re.M)]
    return re.findall(r"^([A-Z]+) (.*)$", text, re.M)


def copy_build_context(target: Path):
    rules = [line for line in (ROOT / ".dockerignore").read_text().splitlines() if line[0] != "#"]
    assert rules[0] == "*"
    target.mkdir()
    for rule in rules[1:]:
        if not rule.startswith("!"):
            for folder in list(target.glob(rule)):
                shutil.rmtree(folder)
        elif (ROOT / rule[1:]).is_dir():
            shutil.copytree(ROOT / rule[1:], target / rule[1:])
        else:
            shutil.copy(ROOT / rule[1:], target)
