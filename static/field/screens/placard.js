// The placard, in the server's words and the campaign's languages, to print at the door.

import { _ } from "../../shared/i18n.js";
import { html, useEffect, useLayoutEffect, useRef, useState } from "../../shared/view.js";
import { catalogueOf } from "../data/account.js";
import { nameOf, survivorOf } from "../data/buildings.js";
import { placardOf } from "../data/placard.js";
import { config, state } from "../data/state.js";
import { NotHeld, timeText } from "./parts.js";
import { href } from "./routes.js";

const QUIET_ZONE = 4;
/** What both A4 and Letter have room for. */
const SHEET_MM = { width: 186, height: 250 };
/** In hundredths of the placard's width. */
const TEXT_SIZES = [3, 2.7, 2.4, 2.1, 1.8, 1.6, 1.4];
/** As in templates/placards/symbol.html. */
const SYMBOLS = {
  green: { shape: "M2 50a48 48 0 0 0 96 0a48 48 0 0 0-96 0", sign: "M26 52l17 17 31-36" },
  yellow: { shape: "M50 4l50 90H0z", sign: "M50 36v28m0 8v11" },
  red: { shape: "M4 4h92v92H4z", sign: "M26 26l48 48m0-48L26 74" },
};

/** Set the text as large as fits one sheet. What fits at no size runs on: nothing is cut. */
function fit(placard) {
  placard.style.width = `${SHEET_MM.width}mm`;
  for (const size of TEXT_SIZES) {
    placard.style.setProperty("--text-size", `${size}cqi`);
    if (placard.offsetHeight / placard.offsetWidth <= SHEET_MM.height / SHEET_MM.width) break;
  }
  placard.style.width = "";
}

function QrCode({ rows }) {
  const size = rows.length;
  const modules = rows.flatMap((row, y) =>
    [...BigInt(`0x${row}`).toString(2).padStart(size, "0")].map((bit, x) =>
      bit === "1" ? `M${x} ${y}h1v1h-1z` : "",
    ),
  );
  const side = size + 2 * QUIET_ZONE;
  return html`
    <svg class="qr" viewBox="${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}" aria-hidden="true">
      <path d=${modules.join("")} />
    </svg>
  `;
}

/** As the office prints it: Swedish puts the year first, which reads the same in every language. */
const momentText = (iso) => timeText(iso, { dateStyle: "short", timeStyle: "short" }, "sv");

function Placard({ building, content, catalogues }) {
  const { placard, campaign } = state.setup;
  const { tag, restrictions, date } = content;
  const [words, notes] = [config.placard.tags[tag], config.placard.notes];
  const say = (english) => {
    const texts = placard.languages.map((language, index) => [
      catalogues[index][english] ?? english,
      language,
    ]);
    const distinct = texts.filter(
      ([text], index) => texts.findIndex(([other]) => other === text) === index,
    );
    return distinct.map(
      ([text, language]) => html`
        <span class="say" lang=${language}>${text}</span>
      `,
    );
  };
  const sheet = useRef();
  useLayoutEffect(() => fit(sheet.current));
  return html`
    <article class="placard placard-${tag}" ref=${sheet} data-tag=${tag}>
      <header>
        <p class="colour">
          <svg class="symbol" viewBox="0 0 100 100" aria-hidden="true">
            <path d=${SYMBOLS[tag].shape} />
            <path class="sign" d=${SYMBOLS[tag].sign} />
          </svg>
          ${say(words.colour)}
        </p>
        <h2>${say(words.heading)}</h2>
      </header>
      <div class="placard-body">
        <p class="place">
          <b>${nameOf(building)}</b>
          ${building.name && building.address}
        </p>
        <p class="meaning">${say(content.meaning)}</p>
        <ul>
          ${words.rules.map(
            ([kind, text]) => html`
              <li class=${kind}>${say(text)}</li>
            `,
          )}
        </ul>
        ${content.notes.map(
          (text) => html`
            <p class="note">${say(text)}</p>
          `,
        )}
        ${
          restrictions.length > 0 &&
          html`
            <section class="restrictions">
              <h3>${say(notes.restrictions)}</h3>
              ${restrictions.map(
                (text) => html`
                  <p>${text}</p>
                `,
              )}
            </section>
          `
        }
        ${
          content.provisional &&
          html`
            <p class="unconfirmed">${say(notes.provisional)}</p>
          `
        }
        <footer>
          <div>
            <p><b>${campaign.name}</b></p>
            ${
              date &&
              html`
                <p>
                  <b>${say(notes.date)}</b>
                  ${" "}${momentText(date)}
                </p>
              `
            }
            ${
              campaign.contact &&
              html`
                <p>
                  <b>${say(notes.contact)}</b>
                  ${" "}${campaign.contact}
                </p>
              `
            }
            <p>${say(notes.do_not_remove)}</p>
            ${
              campaign.is_demo &&
              html`
                <p>${say(notes.demo)}</p>
              `
            }
          </div>
          ${
            building.qr &&
            html`
              <figure>
                <${QrCode} rows=${building.qr} />
                <figcaption>${say(notes.scan)}</figcaption>
              </figure>
            `
          }
        </footer>
      </div>
    </article>
  `;
}

/** The catalogues of the placard's languages; null until they are read. */
export function usePlacardCatalogues() {
  const { placard } = state.setup;
  const [catalogues, setCatalogues] = useState(null);
  useEffect(() => {
    Promise.all(placard.languages.map((language) => catalogueOf(language).catch(() => ({})))).then(
      setCatalogues,
    );
  }, [placard]);
  return catalogues;
}

export function PlacardScreen({ parameters: [id], buildings }) {
  const { placard } = state.setup;
  const catalogues = usePlacardCatalogues();
  const building = buildings.get(survivorOf(id));
  if (!building)
    return html`
      <${NotHeld} />
    `;
  const content = placardOf(building);
  return html`
    <div class="row spread title">
      <h1>${_("Placard")}</h1>
      <span class="row">
        <a class="button" href=${href("building", building.id)}>${_("Back")}</a>
        ${
          content &&
          html`
            <button type="button" class="primary" onClick=${() => print()}>${_("Print")}</button>
          `
        }
      </span>
    </div>
    ${
      !content &&
      html`
        <p class="notice warning">
          ${_("This building has no tag, so there is no placard to print.")}
        </p>
      `
    }
    ${
      content &&
      catalogues?.length === placard.languages.length &&
      html`
        <${Placard} building=${building} content=${content} catalogues=${catalogues} />
      `
    }
  `;
}
