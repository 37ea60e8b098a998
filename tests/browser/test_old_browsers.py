import re
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
WITHOUT = """const [lacking, supports] = [location.search.slice(1), CSS.supports];
CSS.supports = (...test) => !test[0].includes(lacking) && supports(...test);
delete window[lacking];"""
# Safari, or Chrome before 136, knows these only with -webkit-.
PREFIXED = ("print-color-adjust", "user-select", "backdrop-filter", "mask", "hyphens")


def test_an_old_browser_is_told_even_if_no_other_script_runs(page, site):
    page.add_init_script(WITHOUT)
    page.route(re.compile(r"(?<!old-browser)\.js$"), lambda route: route.abort())
    page.goto(f"{site}/accounts/login/?nothing")
    expect(page.get_by_role("alert")).to_have_count(0)
    for path in ("/accounts/login/?container-type", "/accounts/login/?:has", "/field/?CSS"):
        page.goto(f"{site}{path}")
        expect(page.get_by_role("alert")).to_contain_text("This browser is too old")
        expect(page.get_by_role("alert")).to_be_in_viewport()


def test_the_warning_and_the_readme_name_the_same_versions():
    warning = (ROOT / "templates/web/old_browser.html").read_text()
    versions = re.findall(r"(chrome|firefox|safari)=(\d+)", warning)
    assert len(versions) == 3
    for name, version in versions:
        assert re.search(
            rf"\| {name.title()}[^|]*\| {version} \|", (ROOT / "README.md").read_text()
        )


def test_no_style_is_lost_on_a_browser_that_we_support():
    sheets = [path for path in (ROOT / "static").rglob("*.css") if "vendor" not in path.parts]
    assert sheets
    for path in sheets:
        for selector, rule in re.findall(r"([^{}]*)\{([^{}]*)\}", path.read_text()):
            for name in PREFIXED:
                assert rule.count(f" {name}:") == rule.count(f"-webkit-{name}:"), (path, selector)
            assert not ("::marker" in selector and " content:" in rule), (path, selector)
        assert not re.search(r"@media[^{]*[<>]", path.read_text()), (
            f"{path}: Safari 16 has no ranges"
        )
