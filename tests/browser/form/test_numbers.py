import pytest
from playwright.sync_api import expect

from tests.browser.form.actions import answer_rapid, field, go_to, press, save, unfold

READINGS = {
    "1,5": [1.5], "1.5": [1.5], " 12 ": [12], ",5": [0.5], "3,": [3], "0,200": [0.2],
    "１，５": [1.5], "１２．５": [12.5], "１。５": [1.5], "−3": [-3], "ー３": [-3], "-0": [0],
    "1,500": [1.5, 1500], "12.500": [12.5, 12500], "-1,500": [-1.5, -1500], "1500,250": [1500.25],
    "1 500": [1500], "1,500.5": [1500.5], "1.500,5": [1500.5], "1.500.000": [1_500_000],
    "1/50": [0.02], "½": [0.5], "1/0": [], "1½": [], "10²": [], "1,5,0": [], "1 5": [], "1e3": [],
    "1/62,5": [0.016], "１／５０": [0.02], "1/1,000": [1, 0.001], "1/": [], "1/2/3": [],
    "0x10": [], "12 mm": [], "Infinity": [], "-": [], ".": [], "9" * 400: [],
}  # fmt: skip


def test_numbers_are_read_as_people_write_them(bench):
    script = """async (texts) => {
        const { readings } = await import("/static/field/form/numbers.js");
        return texts.map(readings);
    }"""
    assert dict(zip(READINGS, bench.page.evaluate(script, list(READINGS)), strict=True)) == READINGS


def test_a_decimal_comma_survives_being_typed_and_reopened(bench):
    page = bench.open()
    unfold(page, "Tilt and settlement")
    field(page, "survey", "hazards", "settlement_m").press_sequentially("1,")
    bench.reopen()
    settlement = field(page, "survey", "hazards", "settlement_m")
    expect(settlement).to_have_value("1,")
    settlement.press("End")
    settlement.press("5")
    assert bench.survey["hazards"] == {"settlement_m": 1.5}


def test_a_tilt_is_typed_as_a_fraction(bench):
    page = bench.open()
    unfold(page, "Tilt and settlement")
    tilt = field(page, "survey", "hazards", "tilt_rad")
    expect(tilt).to_have_attribute("inputmode", "text")
    tilt.press_sequentially("1/50")
    assert bench.survey["hazards"] == {"tilt_rad": 0.02}


def test_an_ambiguous_number_is_asked_about(bench):
    page = bench.open()
    go_to(page, "p25")
    field(page, "survey", "p25", "beam_depth_mm").fill("1,200")
    expect(page.get_by_text("Which do you mean?")).to_be_visible()
    with pytest.raises(Exception, match="not one number"):
        _ = bench.survey
    press(page, "1200")
    assert bench.survey["p25"] == {"beam_depth_mm": 1200}


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        (("storey_count",), "2,5", "Enter a whole number."),
        (("storey_count",), "900", "Enter a number from 1 to 200."),
        (("height_m",), "twelve", "This is not a number."),
        (("p25", "critical_level"), "0", "There is no level 0"),
    ],
)
def test_a_wrong_number_is_said_at_the_field_and_never_saved(bench, path, text, message):
    page = bench.open()
    answer_rapid(page)
    go_to(page, "p25")
    field(page, "survey", *path).fill(text)
    expect(field(page, "survey", *path, "problem")).to_contain_text(message)

    go_to(page, "tag")
    expect(page.locator(".problem-list")).to_contain_text(message)
    expect(page.locator(".verdict")).to_have_count(0)
    save(page)
    assert bench.saved is None
    expect(field(page, "survey", *path)).to_be_focused()
    expect(field(page, "survey", *path)).to_have_value(text)
