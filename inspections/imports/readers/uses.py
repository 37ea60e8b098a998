"""From a register's words for a building's use to ours. The lists are model-written."""

import re
from functools import lru_cache

from inspections.imports.readers.vocabulary import words_of
from inspections.lib.text import fold
from inspections.models.buildings import Use

# The first that fits decides. A stem matches at the start of a word, and "word$" only whole.
_STEMS = {
    Use.HOSPITAL: """
        hospital clinic health hastane saglik 病院 診療所 医院 醫院 ospedal sanitar hopita
        klinik krankenhaus νοσοκομ rumah_sakit puskesmas अस्पताल स्वास्थ्य salud$ saude 병원 больниц""",
    Use.SCHOOL: """
        school education kindergarten universit college okul ilkokul ortaokul anaokul lise
        egitim 学校 學校 幼稚園 保育 大学 中学 小学 scuol scolastic escuel colegio escola educa
        ecole lycee schule grundschule σχολ sekolah pendidikan विद्यालय 학교 школ""",
    Use.SHELTER: """
        shelter evacuation barinma siginak 避難 避难 ricovero albergue refugio abrigo abri$
        notunterkunft καταφυγ pengungsian आश्रय 대피소""",
    Use.MIXED: "mixed karma$ 併用 複合 商住 misto mixto mixte gemischt misch μικτ campuran मिश्रित",
    Use.OTHER: "non_residen other$ diger 其他 その他 altro otro$ outro autre sonstig lainnya",
    Use.RESIDENTIAL: """
        residen house$ housing home apartment dwelling detached konut mesken apartman 住宅 住居
        居住 マンション abitaz abitativ vivienda habita logement wohn κατοικ rumah_tinggal
        hunian rumah$ आवास 주택 жил""",
    Use.COMMERCIAL: """
        commerc retail shop office hotel business ticar isyeri dukkan ofis 店舗 事務所 商業 商业
        办公 uffici negozio comerc oficina bureau gewerbe buro καταστημ γραφει toko ruko kantor
        व्यापार""",
    Use.INDUSTRIAL: """
        industr factory warehouse sanayi fabri depo$ 工場 倉庫 工业 工業 厂房 produttiv usine
        βιομηχαν pabrik gudang उद्योग""",
    Use.PUBLIC: """
        public government civic religio mosque church temple kamu resmi cami 公共 庁舎 pubblic
        chiesa iglesia igreja eglise mairie offentlich kirche δημοσι masjid सरकारी""",
}


def _pattern(stems: str) -> re.Pattern[str]:
    def one(stem: str) -> str:
        start = "" if stem > "\u3000" else r"\b"
        return start + fold(stem).replace("_", " ").replace("$", r"\b")

    return re.compile("|".join(map(one, stems.split())))


_PATTERNS = {use: _pattern(stems) for use, stems in _STEMS.items()}


@lru_cache(maxsize=4096)
def use_named(text: str) -> str:
    """The empty string for words that are not known."""
    plain = " ".join(words_of(text[:200]))
    found = [use for use, pattern in _PATTERNS.items() if pattern.search(plain)]
    if found[:2] == [Use.RESIDENTIAL, Use.COMMERCIAL]:
        return Use.MIXED.value
    return found[0].value if found else ""
