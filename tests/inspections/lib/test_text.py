import pytest

from inspections.lib.text import fold


@pytest.mark.parametrize(
    ("typed", "folded"),
    [
        ("İSKENDERUN", "iskenderun"),
        ("KIRIKHAN Kırıkhan", "kirikhan kirikhan"),
        ("  Şişli\u00a0Üsküdar ", "sisli uskudar"),
        ("Straße", "strasse"),
        ("Ａ１２ ｶﾞｯｺｳ", "a12 ガッコウ"),
    ],
)
def test_fold(typed, folded):
    assert fold(typed) == folded
