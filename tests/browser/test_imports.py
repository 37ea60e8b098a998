from playwright.sync_api import expect

from inspections.models.buildings import Building
from tests.support.browser import assert_sound, sign_in
from tests.support.town import run_jobs


def test_a_register_is_previewed_corrected_and_imported(page, site, town, tmp_path):
    lines = ["Bina listesi", "Bina kodu;Yapı;Adres;Enlem;Boylam;Kat sayısı;Kullanım;Ada"]
    lines += [
        f"B{n};Işık {n};Çiçek Sokak {n};41,0{n + 10};28,9{n * 7 % 30 + 10};{n % 5 + 1};Konut;7"
        for n in range(30)
    ]
    lines += ["B90;Kayıp;;;;;;", "B91;Eski;Dağ Yolu 2;41,02;28,92;3-4;Okul;9"]
    file = tmp_path / "binalar.csv"
    file.write_bytes("\r\n".join(lines).encode("cp1254"))

    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}imports/")
    assert_sound(page)
    page.set_input_files("[name=file]", file)
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.locator(".import-place")).to_have_count(31)
    page.get_by_label("Name", exact=True).select_option("Yapı")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("cell", name="Işık 3", exact=True)).to_be_visible()
    assert_sound(page)
    assert not Building.objects.exists()

    page.get_by_role("button", name="Import the whole file").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert_sound(page)
    run_jobs()
    expect(page.get_by_role("heading", name="Import finished")).to_be_visible()
    expect(page.get_by_role("row", name="33 Rejected")).to_contain_text("neither a position")
    assert_sound(page)
    assert Building.objects.get(external_id="B3").name == "Işık 3"
