// Search, as the server's in inspections/lib/search_words.py. A test compares the two.

const PLAIN_LETTERS = { ı: "i", ø: "o", ł: "l", đ: "d", æ: "ae", œ: "oe", ß: "ss", ς: "σ" };
const SPELLINGS = [
  ...["street st str", "road rd", "avenue ave av avenida", "lane ln", "drive dr", "close cl"],
  ...["court ct", "place pl", "square sq", "terrace ter", "crescent cres"],
  ...["boulevard blvd bulvar bulvari blv bulv", "sokak sokagi sok sk", "cadde caddesi cad cd"],
  ...["jalan jl jln", "mahalle mahallesi mah mh", "apartment apartman apartmani apt"],
].map((words) => words.split(" "));
const NUMERALS = "〇一二三四五六七八九";

/** No case, Latin accents, width or extra spaces, and hiragana for katakana. */
export const searchKey = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .replace(/[ıøłđæœßς]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60))
    .replace(/\s+/g, " ")
    .trim();

const inDigits = (number) =>
  [...number.replace(/十$/, "十〇").replace(/^十/, "一十").replaceAll("十", "")]
    .map((numeral) => NUMERALS.indexOf(numeral))
    .join("");

/** 一丁目2番3号 as 1-2-3. */
const numbersJoined = (text) =>
  text
    .replace(/[〇一二三四五六七八九十]{1,3}(?=丁目|番地|号)/g, inDigits)
    .replace(/(\d)(?:(?:丁目|番地の?|番|号) ?|[の‐-―−ー])(?=\d)/g, "$1-")
    .replace(/(\d)(?:丁目|番地の?|番|号)/g, "$1");

export function searchText(...details) {
  const written = searchKey(details.join(" "));
  const others = (written.match(/[a-z]+/g) ?? []).flatMap(
    (word) => SPELLINGS.find((words) => words.includes(word)) ?? [],
  );
  return [...numbersJoined(written).split(" "), ...others].reduce(
    (text, word) => (text.includes(word) ? text : `${text} ${word}`),
    written,
  );
}

export function searchWords(query) {
  const typed = numbersJoined(searchKey(query));
  const bare = typed.replace(/(^|[^a-z])(?:no|nr|numara)[ .:]*(?=\d)/g, "$1 ");
  const words = bare.split(/[ .:,#、。・]+/).filter(Boolean);
  return words.length ? words : typed.split(" ");
}

export function matching(buildings, query) {
  const words = searchWords(query);
  return buildings.filter(({ name, address, external_id: number }) => {
    const text = searchText(name, address, number);
    return words.every((word) => text.includes(word));
  });
}
