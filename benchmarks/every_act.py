"""The state machine of tests/inspections/test_every_act.py, for longer and under other seeds.

    python benchmarks/every_act.py --runs 200 --seed 1

It prints the steps that broke a rule, and exits with 1. With --shrink, it looks for fewer steps.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

TEST = "tests/inspections/test_every_act.py::test_no_sequence_of_acts_and_undos_breaks_a_rule"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200, help="each starts a new campaign")
    parser.add_argument("--steps", type=int, default=30, help="in each run")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--shrink", action="store_true")
    chosen = vars(parser.parse_args())
    variables = {f"QUAKETAG_TEST_{name.upper()}": str(int(value)) for name, value in chosen.items()}
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", "--show-capture=no", TEST]
    root = Path(__file__).parents[1]
    return subprocess.run(command, cwd=root, env=os.environ | variables, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
