import pytest

from inspections.imports.readers.addresses import agree, same


@pytest.mark.parametrize(
    ("one", "other", "verdict"),
    [
        ("21 Rowan St.", "21 Rowan Street", "same"),
        ("Mill Lane 1", "1 mill ln", "same"),
        ("Çiçek Sokağı No:5", "CICEK SK. 5", "same"),
        ("本町1丁目2番3号", "本町１－２－３", "same"),
        ("6 Sorel Road", "6 Sorrel Road", "agree"),
        ("Rowan Street", "21 Rowan Street, Ashby", "agree"),
        ("Gül Sok. 5", "Cumhuriyet Mah. Gül Sok. 5", "agree"),
        ("本町1-2-3", "熊本市本町1-2-3", "agree"),
        ("", "21 Rowan Street", "agree"),
        ("88 Quince Street", "14 Alder Street", "differ"),
        ("14 Elder Street", "14 Alder Street", "differ"),
        ("16 Alder Street", "14 Alder Street", "differ"),
        ("14A Alder Street", "14B Alder Street", "differ"),
        ("14 Alder Road", "14 Alder Street", "differ"),
        ("Cumhuriyet Mah. Lale Sok. 5", "Cumhuriyet Mah. Gül Sok. 5", "differ"),
        ("本町1-3-2", "本町1-2-3", "differ"),
        ("熊本市新町1-2-3", "熊本市本町1-2-3", "differ"),
    ],
)
def test_two_addresses(one, other, verdict):
    for pair in ((one, other), (other, one)):
        assert (same(*pair), agree(*pair)) == (verdict == "same", verdict != "differ")
