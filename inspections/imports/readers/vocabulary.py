"""What registers call their columns. The lists are model-written; earlier names are preferred."""

import re
from collections.abc import Sequence
from functools import lru_cache

from inspections.lib.text import fold

# Headings of a street or a quarter, which is an address only with its number.
STREETS = """
    addr street, street, street name, st name, str name, road name, thoroughfare, sokak, cadde,
    cadde sokak, sokak cadde, sokak adi, cadde adi, cadde sokak adi, csbm, csbm adi, bulvar, via,
    calle, nombre via, rua, logradouro, rue, voie, nom voie, strasse, οδος, jalan, nama jalan, सडक,
    टोल, улица, ulica, strada, 町名, 町丁目, 町丁目名, 町字, 町字名, 町域, 大字, 大字名, 大字町丁目,
    大字町丁目名, 街道, 町名番地, 町域番地, bulvar cadde sokak, cadde sokak bulvar,
    street nm, st nm, std street, yol adi"""
_NAMES = {
    "external_id": """
        external id, register number, building id, bldg id, building code, building ref,
        bina id, bina kodu, bina kimlik no, uavt, uavt kodu, 建物id, 建物番号, 管理番号, 施設id,
        建筑编号, 建築編號, 房屋编号, id edificio, codice edificio, codigo edificio,
        id batiment, rnb id, egid, gebaude id, gebaudenummer, κωδικος κτιριου, id bangunan,
        kode bangunan, भवन कोड, osm id, uprn, id, identifier, identificativo, identificador,
        identifiant, kimlik, kimlik no, kayit no, uuid, guid, globalid, full id, ?building no,
        ?building number, ?ref, ?reference, ?code, ?kod, ?kodu, ?codice, ?codigo, ?clave, ?kode,
        ?κωδικος, ?referencia catastral, ?编号, ?編號, ?번호, ?код, ?objectid, ?fid, ?gid,
        ?sira no, ?sira, ?番号, ?序号, ?α α, ?क्र सं, ?sn, ?s n, ?lfd nr""",
    "name": """
        name, building name, bina adi, yapi adi, ad, adi, isim, 名称, 建物名, 建物名称, 施設名,
        施設名称, 名前, 名稱, 建筑名称, 建築名稱, nome, denominazione, nombre, denominacion,
        designacao, nom, bezeichnung, gebaudename, ονομα, ονομασια, nama, नाम, भवनको नाम,
        건물명, 이름, название, наименование, nazwa, naziv, denumire, الاسم, نام, facility name,
        school name, site name, okul adi, tesis adi, apartman adi, binanin adi, yapinin adi,
        ビル名, 物件名, 学校名, ?title, ?label""",
    "address": f"""
        address, full address, street address, addr full, addr, adres, acik adres, adresi, 住所,
        所在地, 所在地 連結表記, 地址, 详细地址, 門牌, indirizzo, direccion, domicilio,
        endereco, morada, adresse, anschrift, διευθυνση, alamat, ठेगाना, पता, 주소, 도로명주소,
        адрес, adresa, العنوان, آدرس, address line 1, address1, addr1, adres1, 住所1, 所在地1,
        {STREETS}, ?road, ?ubicazione, ?ubicacion, ?location, ?lokasi""",
    "house_number": """
        house number, addr housenumber, housenumber, house no, street number, street no, street num,
        st no, st num, house num, hse no, address number, address no, addr num, add number,
        door number, kapi, 番地以下, 番, 番地等, 番地号, 街区, 街区符号, 街区番号,
        door no, kapi no, dis kapi no, kapi numarasi, 番地, 地番, 门牌号, civico, numero civico,
        n civico, numero exterior, num ext, portal, numero de porta, numero voie, hausnummer,
        hausnr, haus nr, nomor rumah, no rumah, घर नं, घर नम्बर, дом,
        dis kapi numarasi, dis kapi, 丁目番地, 丁目番地号, civic number, civic no, hse nbr,
        house nbr, street nbr, addr nbr, hse num""",
    # A house number after a street, and otherwise perhaps a register number.
    "number": """
        no, nr, n, num, number, numero, nummer, nomor, numara, bina no, bina numarasi, building no,
        building number, αριθμος, номер""",
    "latitude": """
        latitude, lat, enlem, 緯度, 纬度, 北緯, latitudine, latitud, breitengrad,
        geographische breite, γεωγραφικο πλατος, γεωγρ πλατος, lintang, garis lintang, अक्षांश,
        위도, широта, خط العرض, عرض جغرافیایی, szerokosc geograficzna, vi do, intptlat,
        ?breite, ?πλατος,
        ?φ, ?y, ?point y, ?coord y, ?y coord, ?ycoord, ?y coordinate, ?coordenada y,
        ?y koordinati, ?y座標, ?yukari, ?northing, ?nord, ?north, ?norte, ?hochwert, ?kuzey""",
    "longitude": """
        longitude, lon, lng, long, boylam, 経度, 经度, 經度, 東経, longitudine, longitud,
        langengrad, laengengrad, geographische lange, γεωγραφικο μηκος, γεωγρ μηκος, bujur,
        garis bujur, देशान्तर, देशांतर, 경도, долгота, خط الطول, طول جغرافیایی,
        dlugosc geograficzna, kinh do, intptlon,
        ?lange, ?laenge, ?μηκος, ?λ, ?x, ?point x, ?coord x,
        ?x coord, ?xcoord, ?x coordinate, ?coordenada x, ?x koordinati, ?x座標, ?easting, ?est,
        ?east, ?este, ?rechtswert, ?saga, ?dogu""",
    "position": """
        wkt, geometry, geom, the geom, geometria, geometrie, coordinates, coords, coordinate,
        geoshape, position, latlon, latlng, latlong, lonlat, lnglat, gps, geopoint, geo point 2d,
        geolocation, koordinat, koordinatlar, konum, 座標, 坐标, 位置, 緯度経度, 経度緯度,
        经纬度, coordenadas, coordonnees, koordinaten, συντεταγμενες, координаты, निर्देशांक,
        location, lokasi, ubicacion, posizione, localizacao, standort, point, shape""",
    "district": """
        district, district name,
        ilce, ilce adi, mahalle, mahalle adi, mahallesi, 地区, 地区名, 区, 市区町村,
        市区町村名, 区县, 行政区, 行政區, quartiere, distretto, distrito, barrio, colonia,
        bairro, freguesia, quartier, arrondissement, stadtteil, bezirk, ortsteil, συνοικια,
        kecamatan, kelurahan, desa, वडा, वडा नं, जिल्ला, район, neighbourhood, neighborhood,
        borough, ward, ?comune, ?municipio, ?comuna, ?commune, ?gemeinde, ?δημος, ?municipality,
        ?city town, ?town, ?city, ?village""",
    "use": """
        use, building use, usage, occupancy, occupancy type, function, kullanim, kullanim amaci,
        kullanim turu, 用途, 主要用途, 建物用途, uso, destinazione d uso, destinazione, utilizacao,
        nutzung, χρηση, fungsi, penggunaan, प्रयोग, उपयोग, 용도, назначение, occupancy class,
        occupancy group, occupancy code, occupancy classification, occ class, occ type, occtype,
        use type, use code, use class, use group, use description, kullanim sekli, kullanimi,
        fonksiyon, islev, 用途区分, 用途名, 主用途, ?land use, ?purpose, ?class, ?occ, ?turu, ?tipi,
        ?cinsi, ?分類, ?種類, ?区分, ?amenity, ?building, ?building type, ?type, ?tur, ?tipo,
        ?tipologia, ?category, ?種別, ?类型, ?jenis""",
    "storey_count": """
        storey count, storeys, stories, floors, levels, building levels, storeys above ground,
        floors above ground, floor count, num floors, numfloors, storey, story, storys, storie,
        flrs, numberofst, numberoffl, storey cou, kat adeti, kat say, 階数地上, 地上階, 階層数,
        kat sayisi, kat adedi, kat, 階数, 地上階数, 层数, 楼层数, 地上层数, 樓層數, piani,
        piani fuori terra, pisos, plantas, niveles, andares, pavimentos, etages, niveaux, geschosse,
        geschosszahl, stockwerke, etagen, οροφοι, οροφων, jumlah lantai, lantai, तल्ला, तला,
        तल्ला संख्या, तला संख्या, 층수, этажность, этажей, stories above grade, storeys above grade,
        floors above grade""",
    "dwellings": """
        dwellings, building flats, housing units, residential units, flats, apartments,
        households, daire sayisi, daire, konut sayisi, hane sayisi, bagimsiz bolum sayisi, 戸数,
        住戸数, 世帯数, 户数, 戶數, abitazioni, alloggi, unita abitative, viviendas, fogos,
        alojamentos, domicilios, logements, wohnungen, wohneinheiten, κατοικιες, διαμερισματα,
        jumlah kk, परिवार संख्या, 세대수, квартир, ?units""",
    "occupants": """
        occupants, residents, inhabitants, people, persons, kisi sayisi, oturan sayisi,
        居住者数, 居住人数, 人数, occupanti, residenti, abitanti, ocupantes, habitantes,
        residentes, moradores, habitants, bewohner, einwohner, κατοικοι, ενοικοι, penghuni,
        jumlah penghuni, बासिन्दा, 거주자수, жителей, ?population, ?nufus, ?人口, ?जनसंख्या""",
}
# Words that can stand beside a name without changing what it means.
_FILLER_WORDS = """
    building bldg bina yapi edificio batiment gebaude bangunan gedung κτιριου of the de del do du di
    der d des number no n nr nb num numero nombre anzahl αριθμος count total wgs84 wgs 84 4326 dd
    deg degrees decimal dec derece gps geo dms 度 十進 世界測地系 tags properties attributes incl
    including ground floor above centroid location position coordinates coord koordinat site
    coordinate coordinata coordenada postal completo completa 1
    property prop structure struct facility premises asset bld situs physical existing current
    actual primary main principal official estimated approx how many what is this does have has are
    there in binanin yapinin mevcut toplam zemin ustu dahil normal ana 建物 建築物 施設 の 現況 現在
    地上 総"""
# A heading with one of these is about something other than the building as it stands.
_FOREIGN_WORDS = """
    owner owners inspector surveyor enumerator assessor respondent contact user architect engineer
    contractor applicant agent manager tenant operator mailing mail billing photo image file team
    basement below underground proposed damaged nearest station sample grid epicenter epicentre
    drift period
    malik sahibi sahip bodrum alti denetci mimar muteahhit 所有者 調査者 調査員 管理者 判定士 地下
    震源"""
_DEVICE_WORDS = """
    device start end phone tablet submission submitted audit your cihaz baslangic konumunuz 端末
    開始 現在地 現在位置"""
_GROUP_WORDS = "group grp data general info information details section identification page form"
FOREIGN, DEVICE = frozenset(_FOREIGN_WORDS.split()), frozenset(_DEVICE_WORDS.split())
_FILLERS = frozenset(fold(_FILLER_WORDS).split())
_ADDRESS_WORDS = frozenset(("address", "addr", "adres", "住所", "所在地"))
_GROUPS = _FILLERS | _ADDRESS_WORDS | set(_GROUP_WORDS.split())
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BRACKETED = re.compile(r"[(\[][^)\]]*[)\]]")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~°’・·、]")
# Added to the rank of a name that only its values can confirm.
WEAK = 1000
INEXACT = 200
MAX_HEADING_LENGTH = 120


def words_of(heading: str) -> list[str]:
    plain = fold(_CAMEL.sub(" ", heading.replace("º", " ")))
    return _PUNCTUATION.sub(" ", plain.replace("#", " no ") if plain[1:] else plain).split()


def _ranks() -> dict[str, dict[str, int]]:
    ranks: dict[str, dict[str, int]] = {}
    for field, names in _NAMES.items():
        for rank, name in enumerate(names.split(",")):
            ranks.setdefault("".join(words_of(name)), {}).setdefault(
                field, rank + WEAK * ("?" in name)
            )
    return ranks


_RANKS = _ranks()
# Shorter pieces would be found in any word.
_PIECES = {"of", "no", "id"} | {
    word for word in (*_RANKS, *_FILLERS, *FOREIGN, *DEVICE) if len(word) > 2 or word > "\u3000"
} - {"est", "are", "the", "des", "del", "der"}


@lru_cache(maxsize=4096)
def terms(heading: str) -> tuple[str, ...]:
    """A heading's words, with those that were run together, as in BLDGNAME, taken apart."""
    words = words_of(heading[:MAX_HEADING_LENGTH])
    return tuple(piece for word in words for piece in _pieces(word) or [word])


def _pieces(word: str) -> list[str] | None:
    """The fewest known words that make it up."""
    best: dict[int, list[str]] = {0: []}
    for start in range(len(word)):
        for end in range(start + 1, len(word) + 1) if start in best else ():
            is_fewer = end not in best or len(best[start]) + 1 < len(best[end])
            if is_fewer and word[start:end] in _PIECES:
                best[end] = [*best[start], word[start:end]]
    return best.get(len(word))


@lru_cache(maxsize=4096)
def meanings(heading: str) -> dict[str, int]:
    """The fields that a heading may name, each with a rank: the lower, the likelier."""
    heading = heading[:MAX_HEADING_LENGTH]
    if exact := _RANKS.get("".join(words_of(heading))):
        return exact
    words = terms(heading)
    if FOREIGN.intersection(words):
        return {}
    inner = _RANKS.get(_after_address(heading), {})
    if of_address := inner.keys() & {"address", "house_number", "district"}:
        return {field: inner[field] + INEXACT for field in of_address}
    named = {a for word in words for a in axis_of(word) if _RANKS[word][a] < WEAK}
    if len(named) == 1 and all(word in _FILLERS or axis_of(word) for word in words):
        return {named.pop(): INEXACT}
    if axes(heading) == {"latitude", "longitude"}:
        return {"position": INEXACT}
    found: dict[str, int] = {}
    for part, penalty in _parts(heading):
        if found and " / " not in heading:
            break
        for key in _cores(terms(part)):
            for field, rank in _RANKS.get(key, {}).items():
                if field != "number" or key == "".join(words_of(part)):
                    found.setdefault(field, rank + penalty)
    # "Nombre de logements" counts dwellings and names nothing.
    if found.keys() & {"storey_count", "dwellings", "occupants"}:
        found.pop("name", None)
    return found


def spellings(heading: str) -> list[str]:
    """What a heading may come down to without its groups and fillers, run together."""
    parts = (part for part, penalty in _parts(heading[:MAX_HEADING_LENGTH]) if penalty < WEAK)
    keys = [key for part in parts for key in _cores(terms(part))]
    return [key for key in ("".join(words_of(heading)), _after_address(heading), *keys) if key]


def _after_address(heading: str) -> str:
    """The part that is meant by a heading such as "Address (street)" or 所在地_町字."""
    words = terms(heading)
    return "".join(words[1:]) if words and words[0] in _ADDRESS_WORDS else ""


def _parts(heading: str) -> list[tuple[str, int]]:
    """The whole heading less any unit, its halves if bilingual, and the question within groups."""
    outside = _BRACKETED.sub("", heading.replace("（", "(").replace("）", ")"))
    if " / " in outside:
        return [(part, INEXACT) for part in (outside, *outside.split("/"))]
    parts = [(outside, INEXACT)]
    for mark in "/.-" if " " not in outside else "/.":
        *groups, question = outside.split(mark)
        if not groups:
            continue
        group = set(words_of(groups[-1]))
        fields = {field for key in _cores(terms(question)) for field in _RANKS.get(key, ())}
        # A district or a street has a name and a number too.
        is_plain = not fields & {"name", "external_id"} or len(words_of(question)) > 1
        is_neutral = group <= _GROUPS or (
            "".join(words_of(groups[-1])) not in _RANKS and (mark == "/" or bool(group & _GROUPS))
        )
        parts.append((f"{groups[-1]} {question}", INEXACT))
        if is_neutral or (is_plain and mark != "."):
            parts.append((question, INEXACT))
        if mark == "/" and not fields and outside != outside.lower():
            parts.append((groups[0], WEAK))
    return parts


def axes(heading: str) -> set[str]:
    return {axis for word in terms(heading) for axis in axis_of(word)}


def names_longitude_first(heading: str) -> bool:
    words = words_of(heading)
    named = [axis for word in words for axis in axis_of(word)]
    return named[:2] == ["longitude", "latitude"] or "".join(words) in _LONGITUDE_FIRST


_LONGITUDE_FIRST = ("lonlat", "lnglat", "経度緯度", "经纬度")


def header_score(cells: Sequence[object]) -> int:
    """How many different fields a row's cells name."""
    headings = (c for c in cells if isinstance(c, str) and len(c) <= MAX_HEADING_LENGTH)
    return len({min(found) for heading in headings if (found := meanings(heading))})


def axis_of(word: str) -> list[str]:
    return [field for field in _RANKS.get(word, ()) if field in ("latitude", "longitude")]


def _cores(words: Sequence[str]) -> list[str]:
    """What is left as fillers are taken off either end, longest first."""
    first = next((i for i, word in enumerate(words) if word not in _FILLERS), len(words))
    last = next((i for i in range(len(words), 0, -1) if words[i - 1] not in _FILLERS), 0)
    spans = [(a, b) for a in range(first + 1) for b in range(max(last, a + 1), len(words) + 1)]
    if first == len(words):
        return ["".join(words)]
    return ["".join(words[a:b]) for a, b in sorted(spans, key=lambda span: span[0] - span[1])]
