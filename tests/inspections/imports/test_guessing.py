"""What is made of a register's headings and values, before anything is stored."""

import io

import pytest

from inspections.imports.readers.entries import EntryReader
from inspections.imports.readers.guessing import map_columns
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.tables import open_table
from inspections.imports.readers.uses import use_named


def read(content, **chosen):
    """Each row's details, and the codes of the notices."""
    options = ImportOptions(**chosen)
    table = open_table(io.BytesIO(content.encode()), options)
    reader = EntryReader(table, map_columns(table, options), options)
    return [reader.read(row).details for row in table.rows], [n.code for n in table.notices]


@pytest.mark.parametrize(
    ("header", "cells", "address"),
    [
        ("Street #,Street Name,Street Type", "12,Alder,St", "12 Alder St"),
        ("ST_NAME,ST_TYPE,PRE_DIR,POST_DIR,ST_NUM", "5th,Ave,N,SW,12", "12 N 5th Ave SW"),
        ("STREETNUMBER,STREETNAME,STREETSUFFIX", "12,12,St", "12 12 St"),
        ("Street,House Number,House Number Suffix", "Broadway,12,A", "12A Broadway"),
        ("No,Street", "12,Alder St\n30,Rowan Ct", "12 Alder St"),
        ("Name,Building Number,Street", "A,12,Alder St", "12 Alder St"),
        ("Address,Street", "12,Alder St", "12 Alder St"),
        ("Address,House No,Street Name", "12 Alder St,12,Alder", "12 Alder St"),
        ("Address Line 1,Address Line 2", "Rose Court,12 Alder St", "Rose Court, 12 Alder St"),
        ("place/street,place/house_number", "Alder St,12", "12 Alder St"),
        ("Street,Direction,House No", "Alder St,270,12", "12 Alder St"),
        ("addr:housenumber,addr:street", "12,Lale Sokağı", "Lale Sokağı 12"),
        ("addr:street,addr:housenumber", "Alder Street,12", "12 Alder Street"),
        ("Kapı No,Sokak,Mahalle,İlçe", "12,Lale Sk.,Fatih,Merkez", "Fatih Mah. Lale Sk. 12"),
        ("Mahalle,Cadde,Sokak,Bina No", "Fatih Mh.,Gazi,Lale,3", "Fatih Mh. Gazi Cad. Lale Sok. 3"),
        ("CADDE,SOKAK,DIŞ KAPI NO", "Gazi Caddesi,,3/A\n,Lale Sokak,4", "Gazi Caddesi 3/A"),
        (
            "号,番,丁目,町名,市区町村,都道府県",
            "3,2,1,本町,八代市,熊本県",
            "熊本県八代市本町1丁目2番3号",
        ),
        ("町名,丁目,番地", "本町,一丁目,2-3", "本町一丁目2-3"),
        ("大字,字,地番,枝番", "上野,北原,120,4", "上野北原120-4"),
        ("市区町村名,住所,番地", "八代市,八代市本町,12", "八代市本町12"),
        ("所在地_市区町村,所在地_町字,所在地_番地以下", "八代市,本町,1-2", "八代市本町1-2"),
        ("Sokak,Kapı No", "1203,5", "1203 Sok. 5"),
        ("住所（番地）,住所（町名）,住所（丁目）", "2-3,本町,1", "本町1丁目2-3"),
        ("Address House Number,Address Street Name", "12,Alder St", "12 Alder St"),
        (
            "Adres Mahalle,Adres Sokak,Dış Kapı Numarası",
            "Fatih,Lale Sk.,2",
            "Fatih Mah. Lale Sk. 2",
        ),
        ("Hausnummer,Straße", "12,Am Markt", "Am Markt 12"),
        ("Tipo via,Nombre via,Portal", "Calle,Mayor,12", "Calle Mayor 12"),
    ],
)
def test_an_address_in_parts_is_joined_in_its_own_order(header, cells, address):
    rows, notices = read(f"{header}\n{cells}\n")
    assert (rows[0]["address"], notices) == (address, [])


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *(
            (heading, "name")
            for heading in (
                *("PropertyName", "BLDGNAME", "FACILITYNAME", "Name of the structure", "BINAADI"),
                *("group_a/building_name", "general_info-name", "Binanın Adı", "建築物の名称"),
                "What is the name of this building?",
            )
        ),
        *(
            (heading, "storey_count")
            for heading in (
                *("NUMBEROFSTORIES", "NOOFFLOORS", "# of Stories", "NUM_STORIE", "TOTALFLOORS"),
                *("Building details/Number of floors", "data-survey-storeys", "MEVCUTKATSAYISI"),
                *("Zemin Üstü Kat Adedi", "建物の地上階数", "階数（地上）", "How many floors?"),
                "Kat Sayısı / Floors",
            )
        ),
        *((heading, "use") for heading in ("Existing Use", "PrimaryPropertyType", "OCC_CLASS")),
        *(
            (heading, None)
            for heading in (
                *("Owner Name", "OWNERNAME", "inspector/name", "photo-name", "Bodrum Kat Sayısı"),
                *("Number of Proposed Stories", "地下階数", "Floors (below ground)", "所有者名"),
                *("Floor", "Floor Area", "roof:levels"),
            )
        ),
    ],
)
def test_headings(heading, field):
    cell = "3" if field == "storey_count" else "School"
    (row,), _ = read(f"address,{heading}\n1 Mill Lane,{cell}\n")
    assert row.keys() - {"address"} == ({field} if field else set())


def test_a_likely_column_is_pointed_out_until_a_choice_is_made():
    content = "address,Tower nickname,Floors surveyed,Kind\nMill 1,Alder,3,School\n"
    rows, notices = read(content)
    assert rows == [{"address": "Mill 1"}]
    assert notices == ["likely_name", "likely_storey_count", "likely_use"]
    assert read(content, columns={"name": "", "storey_count": "", "use": "Kind"})[1] == []


RIGHT, WRONG = "37.58112,36.92235", "37.59999,36.93333"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("device_lat,device_lon,lat,lon", f"{WRONG},{RIGHT}"),
        ("Latitude,Longitude,Building latitude,Building longitude", f"{WRONG},{RIGHT}"),
        ("start-geopoint,_pin_latitude,_pin_longitude", f'"{WRONG}",{RIGHT}'),
        ("GPS,Entrance location", f'"{WRONG}","{RIGHT}"'),
        ("Cihaz Enlem,Cihaz Boylam,Konum", f'{WRONG},"{RIGHT}"'),
        ("端末緯度,端末経度,建物緯度,建物経度", f"{WRONG},{RIGHT}"),
        ("station_lat,station_lon,g-spot-Latitude,g-spot-Longitude", f"{WRONG},{RIGHT}"),
        ("Building Y,Building X,lat,lon", f"4160000,316000,{RIGHT}"),
        ("y,x", f"{RIGHT}\nB,0,0\nC,0.0,0.0"),
    ],
)
def test_the_buildings_own_point_is_read(header, cells):
    rows, _ = read(f"address,{header}\nMill 1,{cells}\n")
    assert (rows[0]["latitude"], rows[0]["longitude"]) == (37.58112, 36.92235)


@pytest.mark.parametrize(
    ("header", "cells", "notices"),
    [
        ("Shape_Leng,Shape_Area", RIGHT, []),
        ("Breite,Länge", "12.5,30.25", []),
        ("a,b", RIGHT, ["likely_position"]),
        ("drift_y,drift_x", RIGHT, ["likely_position"]),
        ("epicentre_lat,epicentre_lon", RIGHT, ["likely_position"]),
        ("anything", f'"{RIGHT}"', ["likely_position"]),
    ],
)
def test_values_alone_are_no_position(header, cells, notices):
    assert read(f"address,{header}\nMill 1,{cells}\n") == ([{"address": "Mill 1"}], notices)


def test_with_no_address_they_are_asked_about():
    content = f'name,anything\nA,"{RIGHT}"\n'
    with pytest.raises(FileFault, match="look like coordinates"):
        read(content)
    assert read(content, coordinates="swap")[0][0]["latitude"] == 36.92235


def test_a_devices_point_alone_is_read_with_a_notice():
    rows, notices = read("name,start-geopoint\nA,37.58112 36.92235 500 4\n")
    assert (rows[0]["latitude"], notices) == (37.58112, ["device_position"])


USES = {
    "hospital": "University Hospital|Health centre|Aile Sağlığı Merkezi|大学病院|COM6|doctors|"
    "Hospital with parking|Group I-2|EFHL",
    "school": "Pre-school|Sağlık Meslek Lisesi|İLKOKUL|小学校（避難所）|EDU1|edu 2|Police academy|"
    "Church and school|IBC Group E",
    "shelter": "Shelter|Emergency shelter|Homeless Shelter|指定避難所|Geçici barınma merkezi",
    "emergency": "emergency|Fire Station|fire_station|police|ambulance_station|İtfaiye|消防署|交番|"
    "Polis Merkezi|GOV2|Emergency Operations Center|Fire & Rescue",
    "residential": "RES1|RES3B|RES1-2SNB|apartments|Nursing home|Polis lojmanı|大学寮|"
    "University housing|Public housing",
    "commercial": "Hospitality|COM1|COM10|Health food store|School supplies shop",
    "industrial": "IND2|Warehouse|Medical equipment warehouse",
    "public": "GOV1|REL1|Government office|place_of_worship",
    "mixed": "Residential / Retail|Konut+Ticaret|店舗併用住宅",
    "other": "Bus shelter|Rain shelter|Animal hospital|driving_school|Health club|Former school|"
    "Hospital parking garage|Hayvan hastanesi|動物病院|自動車学校|AGR1|Non-residential",
    "": "yes|Fire damaged|Fireworks|Homestead|E|I-2|Lisesiz|Sheltered",
}


@pytest.mark.parametrize("use", USES)
def test_uses_match_by_their_whole_meaning(use):
    texts = USES[use].split("|")
    assert {text: use_named(text) for text in texts} == dict.fromkeys(texts, use)


@pytest.mark.parametrize(
    ("heading", "cells", "uses"),
    [
        ("Occupancy Group", "E|I-2|B/R-2|S1", ["school", "hospital", "mixed", "industrial"]),
        ("Use", "E|R-2 Apartments|M", ["school", "residential", "commercial"]),
        ("Use", "E|B", [None, None]),
        ("Category", "I-2|E", [None, None]),
        ("amenity", "shelter|police", ["other", "emergency"]),
    ],
)
def test_a_codes_meaning_depends_on_its_column(heading, cells, uses):
    rows = "".join(f"Mill {number},{cell}\n" for number, cell in enumerate(cells.split("|")))
    assert [row.get("use") for row in read(f"address,{heading}\n{rows}")[0]] == uses
