from playwright.sync_api import expect

from tests.browser.form.actions import answer_rapid, cell, count, field, fill, go_to, press, save
from tests.scoring.builders import columns, walls


def tally(bench):
    page = bench.open()
    answer_rapid(page)
    go_to(page, "members")
    return page


def members(bench, index=0):
    return bench.survey["storeys"][index]["members"]


def test_taps_minus_undo_and_a_typed_count(bench):
    page = tally(bench)
    for damage in ("II", "II", "II", "V"):
        cell(page, 0, damage).tap()
    expect(page.locator(".cell-bar")).to_contain_text("Bars are buckled")
    press(page, "Undo")
    cell(page, 0, "II").tap()
    press(page, "Take one away")
    press(page, "Take one away")
    cell(page, 1, "unseen").tap()
    cell(page, 0, "0").tap()
    page.locator(".cell-bar input").tap()
    page.keyboard.type("18")
    assert members(bench) == [
        columns(18, "0"),
        columns(2, "II"),
        {"kind": "wall", "direction": "x", "count": 1},
    ]
    # (18 + 2 × 0.6) / 20
    expect(page.get_by_role("button", name="Ground storey")).to_contain_text("R 96 %")
    press(page, "Undo")
    assert members(bench)[0] == columns(1, "0")


def test_it_asks_for_the_undamaged_without_moving_the_grid(bench):
    page = tally(bench)
    before = cell(page, 0, "III").bounding_box()
    cell(page, 0, "III").tap()
    expect(page.get_by_text("Count the undamaged columns")).to_be_visible()
    assert cell(page, 0, "III").bounding_box() == before
    go_to(page, "tag")
    expect(page.locator(".problem-list")).to_contain_text("Count the undamaged columns")


def total(page, row):
    return field(page, "storeys", 0, "rows", row, "expected")


def test_a_total_lists_the_unseen_and_each_tap_rates_one_of_them(bench):
    page = tally(bench)
    expect(page.locator(".totals input")).to_have_count(3)
    cell(page, 0, "II").tap()
    total(page, 0).tap()
    page.keyboard.type("12")
    for damage in ("0", "0", "unseen"):
        cell(page, 0, damage).tap()
    assert members(bench) == [columns(2, "0"), columns(1, "II"), {"kind": "column", "count": 9}]

    go_to(page, "tag")
    expect(page.locator(".verdict")).to_contain_text("Not determined")
    press(page.locator("li", has_text="rate 3 more"), "Go there")
    press(page, "I saw the rest")
    assert members(bench) == [columns(11, "0"), columns(1, "II")]


def test_a_total_can_be_undone_and_never_takes_a_rated_member_away(bench):
    page = tally(bench)
    count(page, 0, "I", 5)
    cell(page, 0, "unseen").tap()
    before = members(bench)
    total(page, 0).tap()
    page.keyboard.type("03")
    expect(page.get_by_text("Fewer than you rated").first).to_be_visible()
    assert members(bench) == [columns(5, "I")]
    press(page, "Undo")
    assert members(bench) == before
    expect(total(page, 0)).to_have_value("")


def test_a_later_visit_asks_the_totals_that_the_first_left_out(bench):
    earlier = {"structure": "masonry", "storeys": [{"level": 1, "members": [walls(3, "I")]}]}
    page = bench.open(previousSurvey=earlier)
    go_to(page, "members")
    expect(page.get_by_role("textbox", name="Bearing walls along x")).to_have_value("3")
    page.get_by_role("textbox", name="Bearing walls along y").fill("5")
    assert [(m["direction"], m["count"]) for m in members(bench)] == [("x", 3), ("y", 5)]


def test_a_correction_keeps_the_total_so_a_tap_rates_an_unseen_member(bench):
    first = [columns(2, "III"), {"kind": "column", "count": 14}]
    page = bench.correct({"structure": "rc", "storeys": [{"level": 1, "members": first}]})
    go_to(page, "members")
    for _ in range(3):
        cell(page, 0, "III").tap()
    assert members(bench) == [columns(5, "III"), {"kind": "column", "count": 11}]
    expect(total(page, 0)).to_have_value("16")
    expect(page.locator(".steps .tag")).to_have_text("Red")


def test_a_correction_keeps_a_copied_storeys_beams_and_its_described_members_in_their_row(bench):
    beams = [{"kind": "beam", "count": 7}, {"kind": "beam", "label": "M1", "damage": "II"}]
    page = bench.correct({"structure": "rc", "storeys": [{"level": 1, "members": beams}]})
    go_to(page, "members")
    cell(page, 0, "I").tap()
    assert [(m.get("count", 1), m.get("damage")) for m in members(bench)] == [
        *((1, "I"), (6, None), (1, "II"))
    ]


def test_a_total_that_is_no_count_is_led_back_to(bench):
    page = tally(bench)
    for text in ("1x", "2.5"):
        total(page, 1).fill(text)
        save(page)
        assert bench.saved is None
        expect(total(page, 1)).to_be_focused()


def test_a_copied_storey_has_the_members_and_sizes_but_none_of_the_damage(bench):
    sizes = {"size_x_mm": 300, "size_y_mm": 500}
    cracked = columns(1, None, cracks={"shear_mm": 3}, **sizes)
    ground = [columns(9, "0", **sizes), columns(2, "III", **sizes), cracked]
    page = bench.correct({"storeys": [{"level": 1, "height_m": 3, "members": ground}]})
    go_to(page, "members")
    press(page, "Storey above")
    press(page, "Copy members and sizes from: Ground storey")
    unseen = {"kind": "column", "count": 12, **sizes}
    assert bench.survey["storeys"][1] == {"level": 2, "height_m": 3, "members": [unseen]}

    count(page, 0, "I", 4)
    assert members(bench, 1) == [columns(4, "I", **sizes), unseen | {"count": 8}]
    press(page, "I saw the rest")
    assert members(bench, 1) == [columns(8, "0", **sizes), columns(4, "I", **sizes)]


def test_basements_count_down_from_minus_one_and_empty_storeys_are_left_out(bench):
    page = tally(bench)
    for _ in range(2):
        page.locator(".storey-tabs .add", has_text="Basement").click()
    cell(page, 2, "IV").tap()
    assert bench.survey["storeys"] == [{"level": -2, "members": [walls(1, "IV", "y")]}]
    press(page, "Basement 1")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_a_described_member_is_counted_once_in_the_class_of_its_cracks(bench):
    page = tally(bench)
    count(page, 0, "0", 10)
    count(page, 0, "II", 2)
    press(page, "Describe one")
    page.keyboard.type("2,5")
    expect(cell(page, 0, "IV")).to_contain_text("+1")
    expect(page.locator("[data-photos=M1]")).to_be_visible()
    described = {"kind": "column", "label": "M1", "damage": "II", "cracks": {"flexural_mm": 2.5}}
    assert members(bench) == [columns(10, "0"), columns(1, "II"), described]

    bench.reopen()
    crack = field(page, "storeys", 0, "rows", 0, "described", 0, "cracks", "flexural_mm")
    expect(crack).to_be_in_viewport()
    go_to(page, "tag")
    expect(page.locator(".verdict")).to_contain_text("Yellow")


def test_the_tag_says_how_sure_it_is(bench):
    page = tally(bench)
    for damage, number in (("0", 8), ("II", 1), ("unseen", 1)):
        count(page, 0, damage, number)
    go_to(page, "tag")
    # The unrated column sound: 9.6 of 10. In class II: 9.2 of 10.
    expect(page.locator(".tag-summary")).to_contain_text("R lies between 92 and 96 %")
    expect(page.locator(".tag-summary")).to_contain_text("If 1 of the class II columns")


def test_a_count_that_is_no_number_is_led_back_to(bench):
    page = tally(bench)
    count(page, 3, "I", "4x")
    press(page, "Storey above")
    save(page)
    assert bench.saved is None
    expect(page.locator(".cell-bar input")).to_be_focused()
    expect(page.locator(".cell-bar input")).to_have_value("4x")


def test_a_row_with_sizes_and_no_members_is_not_dropped_silently(bench):
    page = tally(bench)
    page.locator(".add-row").get_by_role("button", name="Wall").click()
    fill(page, ("storeys", 0, "rows", 6, "member"), {"size_x_mm": 3000})
    go_to(page, "tag")
    expect(page.locator(".problem-list")).to_contain_text("no members counted")


def test_removing_a_row_is_asked_about(bench):
    page = tally(bench)
    count(page, 0, "0", 6)
    cell(page, 1, "I").tap()
    page.locator(".tally-row summary").first.click()
    page.get_by_role("button", name="Remove this row").dblclick()
    assert len(members(bench)) == 2
    press(page, "Remove this row")
    press(page, "Yes")
    assert members(bench) == [walls(1, "I")]
