"""Who pays for numba, and when. Each test needs a fresh interpreter."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import response_sim
from response_sim import compilation

ROOT = Path(response_sim.__file__).parents[1]
ANALYSE = """
import response_sim as sim
def analyse(_=None):
    return sim.capacity(sim.builtin_record("wave_s"), sim.Oscillator(0.5, 0.3, 3)).margin
"""
# A small stand-in for the kernel, which takes seconds to compile.
PROBE = """
from response_sim.compilation import compiled
from response_sim.part import FACTOR, combine
@compiled
def probe():
    return combine(10, FACTOR)
"""
PART = """
from response_sim.compilation import inlined
FACTOR = {factor}
@inlined
def combine(left, right):
    return left {sign} right
"""


def run(code, folder=ROOT, environment=None):
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def copy_package(folder):
    package = folder / "response_sim"
    shutil.copytree(ROOT / package.name, package, ignore=shutil.ignore_patterns("__pycache__"))
    return package


def test_all_but_a_nonlinear_analysis_goes_without_numba():
    code = """
import sys, scoring, response_sim as sim
from scoring.aftershock import aftershock_plot, building_oscillator, check_aftershock
record = sim.read_record(b"0.1\\n-0.2\\n0.3\\n" * 100, units="g", dt_s=0.01)
sim.response_spectrum(record.channels[0])
sim.matching_scale(sim.builtin_record("wave_s"), psa03_g=0.5)
survey = scoring.parse_survey(
    {"storey_count": 3, "hazards": {"structural": "none"}, "aftershock": {"scale": 1}}
)
sim.plan_chunks([building_oscillator(survey, scoring.assess(survey)).city_building])
print(sorted({"numba", "llvmlite", "django"} & set(sys.modules)))
"""
    assert run(code) == "[]"


def test_a_forked_worker_can_analyse_after_its_parent_has():
    code = """
import multiprocessing
margin = analyse()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(analyse).get(300) == margin)
"""
    assert run(ANALYSE + code) == "True"


def test_the_kernel_is_cached_with_no_writable_package_or_home(tmp_path):
    package = copy_package(tmp_path)
    # A file in the way stops even root, as permissions would not.
    blocked = package / "__pycache__"
    blocked.touch()
    environment = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    environment |= {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "TMPDIR": str(tmp_path)}
    code = ANALYSE + "analyse(); print(len(sim.kernel.advance.stats.cache_hits))"
    assert [run(code, tmp_path, environment) for _ in range(2)] == ["0", "1"]
    assert list(tmp_path.glob("quaketag-numba-*/*/*.nbi"))


def test_the_cache_does_not_outlive_its_source_its_compiler_or_its_processor(tmp_path):
    package, cache = copy_package(tmp_path), tmp_path / "cache"
    (package / "probe.py").write_text(PROBE)

    def write_part(factor, sign):
        (package / "part.py").write_text(PART.format(factor=factor, sign=sign))

    def answer_and_hits(first="", **variables):
        code = "from response_sim.probe import probe; print(probe(), len(probe.stats.cache_hits))"
        variables |= {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
        return run(f"{first}\n{code}", tmp_path, os.environ | variables)

    write_part(2, "+")
    assert [answer_and_hits(), answer_and_hits()] == ["12 0", "12 1"]
    write_part(3, "+")
    assert answer_and_hits() == "13 0"
    write_part(3, "-")
    assert answer_and_hits() == "7 0"
    assert answer_and_hits("from response_sim import part; part.FACTOR = 4") == "6 0"
    assert answer_and_hits("import numba; numba.__version__ += '.1'") == "7 0"
    assert answer_and_hits("import llvmlite; llvmlite.__version__ += '.1'") == "7 0"
    assert answer_and_hits(NUMBA_CPU_NAME="generic") == "7 0"
    # Each has its own index, so none can point at another's code.
    assert len(list(cache.glob("*/*.nbi"))) == 7


def test_a_cache_folder_that_others_can_write_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    compilation._private_folder().chmod(0o777)
    with pytest.raises(PermissionError):
        compilation._private_folder()
