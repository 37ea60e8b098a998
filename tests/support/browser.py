from pathlib import Path

from tests.support.town import PASSWORD

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
PHONE = {"width": 390, "height": 844}
TABLET = {"width": 800, "height": 1280}
DESKTOP = {"width": 1440, "height": 900}


def sign_in(page, url, username, password=PASSWORD, next="/"):
    page.goto(f"{url}/accounts/login/?next={next}")
    page.fill("[name=username]", username)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def serious_accessibility_faults(page):
    page.evaluate(AXE.read_text())
    return [
        f"{fault['id']}: {[node['html'][:200] for node in fault['nodes'][:3]]}"
        for fault in page.evaluate("axe.run({preload: false})")["violations"]
        if fault["impact"] in ("serious", "critical")
    ]


def assert_sound(page, *sizes):
    """No serious accessibility fault, and no sideways scrolling at each size, or as it is."""
    assert not (faults := serious_accessibility_faults(page)), faults
    for size in sizes or [page.viewport_size]:
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], size
