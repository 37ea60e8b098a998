// A ZIP archive with its files stored as they are: photos do not compress.

const CRC_TABLE = Uint32Array.from({ length: 256 }, (zero, byte) => {
  for (let bit = 0; bit < 8; bit += 1) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});
const VERSION = 20;
const NEW_YEAR_1980 = 0x21;

function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) crc = CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

const u16 = (...values) => values.flatMap((value) => [value & 0xff, (value >>> 8) & 0xff]);
const u32 = (...values) => values.flatMap((value) => u16(value, value >>> 16));

/** `files` is a list of [name in ASCII, Blob]. */
export async function zipOf(files) {
  const [parts, directory] = [[], []];
  let offset = 0;
  for (const [text, blob] of files) {
    const name = new TextEncoder().encode(text);
    const crc = crc32(new Uint8Array(await blob.arrayBuffer()));
    const shared = [
      ...u16(VERSION, 0, 0, 0, NEW_YEAR_1980),
      ...u32(crc, blob.size, blob.size),
      ...u16(name.length, 0),
    ];
    const header = Uint8Array.from([...u32(0x04034b50), ...shared, ...name]);
    directory.push(
      ...u32(0x02014b50),
      ...u16(VERSION),
      ...shared,
      ...u16(0, 0, 0),
      ...u32(0, offset),
      ...name,
    );
    parts.push(header, blob);
    offset += header.length + blob.size;
  }
  const end = [
    ...u32(0x06054b50),
    ...u16(0, 0, files.length, files.length),
    ...u32(directory.length, offset),
    ...u16(0),
  ];
  return new Blob([...parts, Uint8Array.from(directory), Uint8Array.from(end)], {
    type: "application/zip",
  });
}
