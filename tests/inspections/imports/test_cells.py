"""Dates, tilts and a workbook's cells, as people type them."""

import io
from datetime import datetime

import openpyxl
import pytest

from inspections.imports.readers.dates import DateReader
from inspections.imports.readers.messages import FileFault, RowFault
from inspections.imports.readers.numbers import read_slope
from inspections.imports.readers.workbook import Workbook
from inspections.models.inspections import Inspection
from tests.inspections.imports.files import forms, refusal, workbook


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("03/02/2023", "2023-02-03T00:00:00"),
        ("3.2.2023 14.05", "2023-02-03T14:05:00"),
        ("3-2-2023, 12:05:09 AM", "2023-02-03T00:05:09"),
        ("2/14/2023 2:10 pm", "2023-02-14T14:10:00"),
        ("2023/2/3", "2023-02-03T00:00:00"),
        ("2023-02-03T09:10:00.000+05:45", "2023-02-03T09:10:00+05:45"),
        (44960.5, "2023-02-03T12:00:00"),
        ("Feb 3, 2023", "2023-02-03T00:00:00"),
        ("03-Feb-23", "2023-02-03T00:00:00"),
        ("3 ŞUBAT 2023", "2023-02-03T00:00:00"),
        ("２０２３年２月３日 9時05分", "2023-02-03T09:05:00"),
        ("令和5年2月3日", "2023-02-03T00:00:00"),
    ],
)
def test_dates_in_a_day_first_column(cell, moment):
    assert DateReader(["25/02/2023"]).read(cell) == moment


@pytest.mark.parametrize("cell", ["23/02/03", "31/02/2023", "13/13/2023", "3 Foo 2023", 2023])
def test_what_is_no_clear_date(cell):
    with pytest.raises(RowFault):
        DateReader([], "day_first").read(cell)


def test_an_order_that_the_column_leaves_open_is_asked_about(town):
    with pytest.raises(FileFault):
        DateReader(["03/02/2023", "04/02/2023", "25/02/2023", "02/26/2023"])
    content = "address,inspected_at\nMill 1,03/02/2023\nMill 2,02/02/2023\n"
    user = town.user("coordinator").username
    assert "--dates day_first" in refusal(town, content, "--kind=forms", "--user", user)
    assert forms(town, content, "--dates", "month_first")["imported"] == 2
    assert Inspection.objects.filter(inspected_at__date="2023-03-02").count() == 1


def test_dates_that_excel_may_have_turned_are_pointed_out(town):
    rows = [["address", "inspected_at"], ["Mill 1", datetime(2023, 3, 2)], ["Mill 2", "25/2/2023"]]  # noqa: DTZ001
    assert "2023-03-02" in forms(town, workbook(forms=rows))["notices"][0]


@pytest.mark.parametrize(
    "cell",
    [0.02, "0,02", "1/50", "１／５０", "1 : 50", "1 in 50", "50分の1", "20/1,000", "1,5/75", "%2"],
)
def test_tilts(cell):
    assert read_slope(cell) == pytest.approx(0.02)


@pytest.mark.parametrize("cell", ["1/0", "1/", "1/2/3", "1950-01-01", "%"])
def test_what_is_no_tilt(cell):
    with pytest.raises(ValueError):
        read_slope(cell)


@pytest.mark.parametrize(
    ("value", "number_format", "read"),
    [
        ("1 Mill Lane_x000D_\nUpton_x000D_", "General", "1 Mill Lane\nUpton"),
        ("A_x0009_B_xD842__xDFB7_", "General", "A\tB𠮷"),
        ("plan_x005F_x000D_", "General", "plan_x000D_"),
        (123, "000000", "000123"),
        (1234567, "0000_ ", "1234567"),
        (600001, r"000\-0000", "060-0001"),
        (7, '"B-"000;@', "B-007"),
        (41, "00.000", 41),
        (41.5, "000", 41.5),
        (1200, "#,##0", 1200),
    ],
)
def test_a_workbooks_cell_is_read_as_excel_shows_it(value, number_format, read):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.cell(1, 1, value).number_format = number_format
    book.save(content)
    assert list(Workbook(content).lines("Sheet")) == [(1, [read])]
