"""From a register's words and codes for a building's use to ours.

The lists are model-written, and which of our uses a standard's code means is our choice.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from inspections.imports.readers.cells import Cell, mostly
from inspections.imports.readers.vocabulary import WEAK, meanings, terms, words_of
from inspections.lib.text import fold
from inspections.models.buildings import Use

# A stem matches at the start of a word, and "word$" only whole.
_ESSENTIAL_STEMS = {
    Use.HOSPITAL: """
        hospital$ hospitals$ hospitalario hospitalier clinic polyclinic health$ healthcare medical
        doctors$ hospice infirmary urgent_care emergency_room emergency_department hastane saglik
        sagligi poliklinik tip_merkezi dispanser 病院 診療所 医院 醫院 クリニック 医療 保健所
        ospedal sanitari hopita klinik krankenhaus νοσοκομ rumah_sakit puskesmas अस्पताल स्वास्थ्य
        salud$ saude 병원 больниц""",
    Use.SCHOOL: """
        school preschool highschool education kindergarten universit college academy childcare
        child_care daycare day_care k_12$ okul ilkokul ortaokul anaokul yuksekokul ilkogretim lise$
        lisesi$ kres$ kresi fakulte egitim 学校 學校 幼稚園 保育 こども園 大学 中学 小学 高校 校舎
        教育施設 文教 scuol scolastic escuel colegio escola educa ecole lycee schule grundschule
        σχολ sekolah pendidikan विद्यालय 학교 школ""",
    Use.SHELTER: """
        shelter$ shelters$ evacuation barinma siginak siginma 避難 避难 ricovero albergue refugio
        abrigo abri$ notunterkunft καταφυγ pengungsian आश्रय 대피소""",
    Use.EMERGENCY: """
        fire_station firestation fire_house firehouse fire_hall fire_dep fire_brigade fire_rescue
        fire_service fire_headquarters police sheriff gendarm ambulance rescue_station ems$ eoc$
        emergency$ civil_defen civil_protection public_safety itfaiye polis$ karakol emniyet
        jandarma afad$ ambulans acil_durum acil_yardim afet_koordinasyon afet_yonetim 消防 警察 交番
        駐在所 派出所 災害対策 防災センター 防災拠点 vigili_del_fuoco polizi carabinieri bomberos
        policia comisaria bombeiros pompiers feuerwehr polizei""",
}
# The first that fits decides.
_STEMS = {
    Use.MIXED: "mixed karma$ 併用 複合 商住 misto mixto mixte gemischt misch μικτ campuran मिश्रित",
    Use.OTHER: """
        non_residen nonresiden konut_disi 非住宅 other$ diger 其他 その他 altro otro$ outro autre
        sonstig lainnya""",
    Use.RESIDENTIAL: """
        residen house$ houses$ housing home$ homes$ apartment dwelling detached semidetached
        terrace$ bungalow dormitor condo townho duplex flats$ single_family multi_family multifamily
        konut mesken apartman lojman yurt$ yurdu 住宅 住居 居住 居宅 マンション アパート 宿舎 官舎
        寮 abitaz abitativ vivienda habita logement wohn κατοικ rumah_tinggal hunian rumah$ आवास
        주택 жил""",
    Use.PUBLIC: """
        public government municipal civic religio mosque church temple synagogue chapel cathedral
        shrine worship townhall town_hall city_hall courthouse library museum prison post_office
        community_cent kamu resmi cami belediye kutuphane 公共 庁舎 役所 役場 公民館 図書館 寺院
        神社 pubblic chiesa iglesia igreja eglise mairie offentlich kirche δημοσι masjid सरकारी""",
    Use.COMMERCIAL: """
        commerc retail shop store$ stores$ office$ offices$ hotel motel hospitality business
        restaurant cafe$ pub$ bank$ supermarket kiosk mercantile pharmacy ticar isyeri is_yeri
        dukkan ofis otel$ oteli magaza 店舗 事務所 商業 ホテル 旅館 飲食店 商业 办公 uffici negozio
        comerc oficina bureau gewerbe buro καταστημ γραφει toko ruko kantor व्यापार""",
    Use.INDUSTRIAL: """
        industr factory warehouse manufactur sanayi fabri depo$ deposu 工場 倉庫 工业 工業 厂房
        produttiv usine βιομηχαν pabrik gudang उद्योग""",
}
# Beside one of these, an essential use's word means something else.
_LOOKALIKE_STEMS = """
    animal vet$ veterinar pet$ pets$ dog$ cat$ bus$ tram$ transit picnic bike$ bicycle smoking
    driving riding dance ski$ surf$ former old_school disused abandoned closed$ parking car_park
    garage shed$ storage warehouse club$ spa$ food$ store$ shop supply supplies insurance
    equipment housing dormitor residence$ apartment lofts$ generator exit$ stair non$ not$
    hayvan veteriner otobus durak duragi piknik surucu eski$ otopark lojman yurt$ yurdu depo$ deposu
    動物 ペット バス 自動車学校 教習 旧 跡 廃校 駐車 駐輪 倉庫 宿舎 官舎 寮 住宅 避難階段 水利"""
_SHELTERS = """
    evacuation emergency homeless disaster earthquake temporary relief public community designated
    storm tornado tsunami cyclone women family youth night civil refugee"""
_CODES = {
    Use.HOSPITAL: "com6 com7 efhs efhm efhl efmc i2",
    Use.SCHOOL: "edu edu1 edu2 efs1 efs2 e i4",
    Use.EMERGENCY: "gov2 effs efps efeo",
    Use.RESIDENTIAL: "res res1 res2 res3 res4 res5 res6 r r1 r2 r3 r4 i1",
    Use.COMMERCIAL: "com com1 com2 com3 com4 com5 com8 com9 com10 b m a2",
    Use.INDUSTRIAL: "ind ind1 ind2 ind3 ind4 ind5 ind6 f f1 f2 h h1 h2 h3 h4 h5 s s1 s2",
    Use.PUBLIC: "gov gov1 rel rel1 a a1 a3 a4 a5 i3",
    Use.OTHER: "agr agr1 u",
}
_USE_OF_CODE = {code: use for use, codes in _CODES.items() for code in codes.split()}
_HAZUS = re.compile(r"(?:hazus )?([a-z]{3,4})(?: ?(\d\d?)[a-f]?\b|$)")
_IBC = re.compile(
    r"((?:ibc |occupancy |group )*)([abefhimrsu])(?:[- ]?([1-5]))?(?:$|[.:]| [-(–]|(?<=\d) )"
)
_SEPARATOR = re.compile(r"[/,;&+、・]| (?:and|with|ve) ")
_BRACKETED = re.compile(r"\(.*?\)")


def _pattern(stems: str) -> re.Pattern[str]:
    def one(stem: str) -> str:
        start = "" if stem > "\u3000" else r"\b"
        return start + fold(stem).replace("_", " ").replace("$", r"\b")

    return re.compile("|".join(map(one, stems.split())))


_ESSENTIAL = {use: _pattern(stems) for use, stems in _ESSENTIAL_STEMS.items()}
_ORDINARY = {use: _pattern(stems) for use, stems in _STEMS.items()}
_LOOKALIKE, _FOR_PEOPLE = _pattern(_LOOKALIKE_STEMS), _pattern(_SHELTERS)
_KIND_OF_SHELTER = re.compile(r"\w shelters?\b")


class UseColumn(NamedTuple):
    name: str
    has_ibc_groups: bool
    is_amenity: bool

    def read(self, cell: Cell) -> str:
        # OpenStreetMap's shelter is a roof against the weather.
        if self.is_amenity and cell == "shelter":
            return Use.OTHER.value
        return use_named(str(cell), ibc=self.has_ibc_groups)


def use_column(name: str, cells: list[Cell]) -> UseColumn:
    """A letter is the building code's group only where the column shows it. Zoning has I-2 too."""
    words = set(terms(name))
    is_headed = any(word.startswith(("occ", "ibc", "usegroup")) for word in words) or words >= {
        "use",
        "group",
    }
    is_use = meanings(name).get("use", WEAK) < WEAK
    is_coded = mostly(cells, lambda cell: _IBC.match(fold(str(cell)[:200])))
    is_numbered = any(char.isdecimal() for cell in cells[:100] for char in str(cell)[:4])
    return UseColumn(name, is_headed or (is_use and is_coded and is_numbered), "amenity" in words)


@lru_cache(maxsize=4096)
def use_named(text: str, *, ibc: bool = False) -> str:
    """The empty string for words that are not known. Of several uses, an essential one decides."""
    parts = [part.strip() for part in _SEPARATOR.split(text[:200].lower())]
    found = [use for part in parts for use in _uses_in(fold(part), ibc=ibc)]
    if essential := [use for use in found if use in _ESSENTIAL]:
        return essential[0].value
    if {Use.RESIDENTIAL, Use.COMMERCIAL} <= set(found):
        return Use.MIXED.value
    return min(found, key=[*_STEMS].index).value if found else ""


def _uses_in(part: str, *, ibc: bool) -> list[Use]:
    plain = " ".join(words_of(part))
    if (hazus := _HAZUS.match(plain)) and (use := _USE_OF_CODE.get(hazus[1] + (hazus[2] or ""))):
        return [use]
    group = _IBC.match(part)
    if group and (ibc or group[1]) and (use := _USE_OF_CODE.get(group[2] + (group[3] or ""))):
        return [use]
    if plain in ("fire", "fire rescue"):
        return [Use.EMERGENCY]
    ordinary = [use for use, pattern in _ORDINARY.items() if pattern.search(plain)]
    if not (
        essential := _essential_in(" ".join(words_of(_BRACKETED.sub(" ", part))))
        or _essential_in(plain)
    ):
        return ordinary
    is_mere_roof = _KIND_OF_SHELTER.search(plain) and not _FOR_PEOPLE.search(plain)
    if _LOOKALIKE.search(plain) or (essential == Use.SHELTER and is_mere_roof):
        return ordinary or [Use.OTHER]
    return [essential]


def _essential_in(plain: str) -> Use | None:
    """In our three languages the last word names the thing: a university hospital is a hospital."""
    ends = [(m.end(), use) for use, pattern in _ESSENTIAL.items() for m in pattern.finditer(plain)]
    return max(ends)[1] if ends else None
