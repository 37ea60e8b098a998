"""Files that are cheap to send and costly to read without care."""

import io
import json
import random
import struct
import zipfile
import zlib
from functools import cache

import openpyxl
from PIL import Image

MIB = 2**20
SHEET, STYLES, TYPES = "xl/worksheets/sheet1.xml", "xl/styles.xml", "[Content_Types].xml"
STRINGS = "xl/sharedStrings.xml"
NAMESPACE = b'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LAUGHS = b'<!DOCTYPE a [<!ENTITY e0 "ha">%s]>' % b"".join(
    b'<!ENTITY e%d "%s">' % (n + 1, b"&e%d;" % n * 10) for n in range(9)
)


def archive(parts, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as packed:
        for name, data in parts.items():
            packed.writestr(name, data)
    return content.getvalue()


def with_spaces(parts, name, *, honest):
    """`name` goes on for 2,000 MiB of spaces. A dishonest directory states only its start."""
    packer = zlib.compressobj(9, wbits=-15)
    start, block = (
        packer.compress(data) + packer.flush(zlib.Z_FULL_FLUSH)
        for data in (parts[name], b" " * MIB)
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for other, data in (parts | {name: start + block * 2000 + packer.flush()}).items():
            packed.writestr(other, data)
        entry = packed.getinfo(name)
        entry.compress_type, entry.CRC = zipfile.ZIP_DEFLATED, zlib.crc32(parts[name])
        entry.file_size = len(parts[name]) + (2000 * MIB if honest else 0)
    return content.getvalue()


def endless_directory(count=3_000_000):
    one = archive({"xl/a": b""})
    start, end = one.index(b"PK\1\2"), one.index(b"PK\5\6")
    directory = one[start:end] * count
    closing = struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, 1, 1, len(directory), start, 0)
    return one[:start] + directory + closing


@cache
def workbook_parts():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["address"])
    book.active.append(["1 Mill Lane"])
    book.save(content)
    with zipfile.ZipFile(content) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def workbook(changes):
    """With a picture that does not pack, so that the ratio of the whole looks innocent."""
    ballast = {"xl/media/image1.png": random.Random(1).randbytes(4 * MIB)}
    return archive(workbook_parts() | ballast | changes)


def sheet(rows, prologue=b""):
    return b"%s<worksheet %s><sheetData>%s</sheetData></worksheet>" % (prologue, NAMESPACE, rows)


def strings(items):
    """The parts that give a workbook this shared text."""
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    entry = b'<Override PartName="/%s" ContentType="%s"/></Types>' % (STRINGS.encode(), kind)
    return {
        TYPES: workbook_parts()[TYPES].replace(b"</Types>", entry),
        STRINGS: b"<sst %s>%s</sst>" % (NAMESPACE, items),
    }


def features(*geometries):
    feature = b'{"type":"Feature","properties":{"name":"A"},"geometry":%s}'
    return b'{"features":[%s]}' % b",".join(feature % geometry for geometry in geometries)


def scribble(corners):
    """A polygon whose every side crosses a good part of the others."""
    chance = random.Random(1)
    ring = [[20 + chance.random() / 2000, 40 + chance.random() / 2000] for _ in range(corners)]
    return json.dumps({"type": "Polygon", "coordinates": [[*ring, ring[0]]]}).encode()


def png(width_px, height_px, *extra_chunks):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = struct.pack(">IIBBBBB", width_px, height_px, 1, 0, 0, 0, 0)
    pixels = zlib.compress(bytes((width_px // 8 + 2) * height_px))
    chunks = [(b"IHDR", header), *extra_chunks, (b"IDAT", pixels), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*each) for each in chunks)


def jpeg_of_endless_scans():
    """Each scan is a few bytes, and takes the decoder over the whole picture again."""
    content = io.BytesIO()
    Image.new("L", (5000, 5000)).save(content, "JPEG", progressive=True)
    whole = content.getvalue()
    return whole[:-2] + whole[whole.rindex(b"\xff\xda") : -2] * 200_000 + whole[-2:]


def png_of_endless_text():
    text = (b"zTXt", b"key\0\0" + zlib.compress(bytes(MIB - 100)))
    return png(8, 8, *[(text[0], b"%d" % n + text[1]) for n in range(4000)])


def comb(teeth, *, turned):
    """A sound polygon, whose every tooth crosses every tooth of one that is turned."""
    ring = [(n / teeth / 2, n % 2) for n in range(2 * teeth + 1)] + [(1, -0.1), (0, -0.1), (0, 0)]
    ring = [[20 + y, 40 + x] if turned else [20 + x, 40 + y] for x, y in ring]
    return json.dumps({"type": "Polygon", "coordinates": [ring]}).encode()
