"""Which columns look like people's names, phones, e-mails or identity numbers.

The word lists are model-written, and spelt as `fold` leaves them.
"""

import re
from collections.abc import Sequence

from inspections.imports.readers.cells import Cell, is_placeholder, mostly, text_of
from inspections.lib.text import fold

# Found anywhere in a heading once its words are run together, since Japanese has no spaces.
_WITHIN = re.compile(
    "phone|telefon|email|eposta|surname|firstname|lastname|fullname|familyname|givenname|soyad"
    "|soyisim|passport|pasaport|nationalid|socialsecurity|taxid|idcard|identity|tckimlik|tckn"
    "|vergino|mynumber|owner(?!ship)|landlord|tenant|householder|applicant|proprietor|respondent"
    "|kiraci|yonetici|basvuran|iletisim|irtibat"
    "|氏名|姓名|名字|苗字|所有者|世帯主|居住者|入居者|管理者|管理人|申請者|担当者|代表者|家主|名義"
    "|電話|携帯|連絡先|メール|個人番号|マイナンバー|旅券|免許証"
)
_WORD = re.compile(
    r"\b(tel|telno|mobile|cell|gsm|cep|fax|faks|mail|ssn|nid|tc|tcno|contact|resident|occupant"
    r"|person|manager|caretaker|malik|maliki|malikin|sahip|sahibi|sahibinin|姓)\b"
)
_IDENTITY = re.compile(r"\bkimlik")
_OF_A_BUILDING = re.compile(r"\b(bina|yapi|adres|parsel|uavt)")
# Such a column says what kind of owner, or how many residents.
_NOT_WHO = re.compile(
    r"\b(type|kind|class|category|status|count|occupied|tipi?|turu?|sayisi|durumu)\b"
    "|区分|種別|種類|有無|数$"
)
_YES_OR_NO = re.compile(r"yes|no|true|false|evet|hayir|var|yok|あり|なし|はい|いいえ")
_SMALL_NUMBER = re.compile(r"\d{1,4}")

_EMAIL = re.compile(r"[^@\s]@[^@\s.]+\.\w")
_PHONE = re.compile(r"(\+|\(?0|\(\d{3}\))[\d ()./-]+|\d{3}[ .-]\d{3}[ .-]\d\d[ .-]?\d\d")
_SOCIAL_SECURITY = re.compile(r"\d{3}-\d\d-\d{4}")
_NAME = re.compile(
    r"\b(mr|mrs|ms|bey|hanim|john|james|mary|robert|michael|david|william|sarah|jane|linda|susan"
    r"|maria|anna|peter|paul|smith|jones|johnson|williams|miller|davis|wilson|taylor|garcia"
    r"|mehmet|ahmet|mustafa|ali|huseyin|hasan|ibrahim|murat|ayse|fatma|emine|hatice|zeynep|elif"
    r"|yilmaz|kaya|demir|sahin|celik|yildiz|ozturk|aydin|arslan)\b"
    "|^(佐藤|鈴木|高橋|田中|伊藤|渡辺|山本|中村|小林|加藤|吉田|山田|佐々木|松本|井上|木村)"
    "|(様|さん|太郎|花子)$"
)
_PLACE = re.compile(
    r"\d|\b(st|street|road|rd|avenue|ave|lane|school|church|hall|house|ltd|inc|cad|caddesi|cd|sok"
    r"|sokak|sokagi|sk|mah|mahallesi|bulvari|apt|apartmani|sitesi|okulu|ilkokulu|lisesi|camii)\b"
    "|(町|村|区|市|丁目|通り|ビル|荘|校|館|店|院|マンション|ハイツ)$"
)
VALUES_READ = 100
LONGEST_READ = 200
# Only the commonest names are listed, so a column of people has this share of them, or more.
SHARE_OF_KNOWN_NAMES = 0.25


def looks_personal(heading: str, cells: Sequence[Cell]) -> bool:
    given = [cell for cell in cells if not is_placeholder(cell)][:VALUES_READ]
    values = [fold(text_of(cell)[:LONGEST_READ]) for cell in given]
    if not values:
        return _heading_says_so(heading)
    if all(_YES_OR_NO.fullmatch(value) or _SMALL_NUMBER.fullmatch(value) for value in values):
        return False
    return _heading_says_so(heading) or mostly(values, _identifies_someone) or _are_names(values)


def _heading_says_so(heading: str) -> bool:
    words = " ".join(re.findall(r"[^\W\d_]+", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading))))
    if _NOT_WHO.search(words):
        return False
    is_identity = _IDENTITY.search(words) and not _OF_A_BUILDING.search(words)
    return bool(is_identity or _WORD.search(words) or _WITHIN.search(words.replace(" ", "")))


def _identifies_someone(cell: Cell) -> bool:
    text = str(cell)
    digits = [int(each) for each in text if each.isdecimal()]
    if _EMAIL.search(text) or _SOCIAL_SECURITY.fullmatch(text):
        return True
    if _PHONE.fullmatch(text) and 10 <= len(digits) <= 15:
        return True
    return bool(re.fullmatch(r"[\d -]+", text)) and (_is_tckn(digits) or _is_my_number(digits))


def _is_tckn(digits: list[int]) -> bool:
    """Türkiye's identity number ends in two check digits."""
    tenth = (7 * sum(digits[0:9:2]) - sum(digits[1:8:2])) % 10
    return len(digits) == 11 and digits[9:] == [tenth, sum(digits[:10]) % 10]


def _is_my_number(digits: list[int]) -> bool:
    """Japan's ends in one."""
    weights = (6, 5, 4, 3, 2, 7, 6, 5, 4, 3, 2)
    rest = sum(digit * weight for digit, weight in zip(digits, weights, strict=False)) % 11
    return len(digits) == 12 and digits[11] == (11 - rest if rest > 1 else 0)


def _are_names(values: list[str]) -> bool:
    """Streets are named after people too, but they repeat, or say that they are streets."""
    distinct = set(values)
    short = (value for value in distinct if len(value.split()) <= 4 and not _PLACE.search(value))
    known = [v for v in short if _NAME.search(v) and (" " in v or not v.isascii())]
    return 2 * len(distinct) > len(values) and len(known) >= SHARE_OF_KNOWN_NAMES * len(distinct)
