// Who uses this tablet, in which campaign and language.

import { setCatalogue } from "../../shared/i18n.js";
import { read, readAll, saveSetting, write } from "./database.js";
import { byId, config, ownerKey, state, update } from "./state.js";

/** The campaign that the address asks for, until it has been opened. */
let asked = new URLSearchParams(location.search).get("campaign");

export async function loadAccount() {
  const account = await read("settings", "account");
  if (account) await enter(account);
}

/** Take the server's word for who is signed in. What an earlier user left stays theirs. */
export async function adoptAccount({ user, name, campaigns }) {
  const account = { user, name, campaigns };
  if (JSON.stringify(account) === JSON.stringify(state.account)) return;
  await saveSetting("account", account);
  await enter(account);
}

async function enter(account) {
  const slugs = account.campaigns.map(({ slug }) => slug);
  const last = await read("settings", `campaign/${account.user}`);
  const slug = [asked, last, slugs[0]].find((one) => slugs.includes(one)) ?? null;
  if (slug && slug === asked) {
    asked = null;
    history.replaceState(null, "", location.pathname + location.hash);
  }
  await openCampaign(slug, account);
}

/** A definition saved before an upgrade takes this release's questions and rules, even offline. */
async function upToDate(saved) {
  if (saved.version >= config.definition_version) return saved;
  const answer = await fetch(new URL("../../definition.json", import.meta.url));
  const { schema, rules } = await answer.json();
  return { ...saved, schema, rules: { ...rules, policy: saved.rules.policy } };
}

export async function openCampaign(campaign, account = state.account) {
  const owner = ownerKey({ user: account.user, campaign });
  const [saved = null, worklist = null, buildings] = await Promise.all([
    read("settings", `setup/${owner}`),
    read("settings", `worklist/${owner}`),
    readAll("buildings", owner),
  ]);
  const setup = saved && { ...saved, definition: await upToDate(saved.definition) };
  update({ account, campaign, setup, worklist, buildings: byId(buildings) });
  await saveSetting(`campaign/${account.user}`, campaign).catch(() => {});
}

/** Remove what was downloaded. Records stay, for their user's next sign-in. */
export async function forgetAccount() {
  await write(["settings", "buildings"], async ({ settings, buildings }) => {
    await buildings.clear();
    await settings.delete("account");
    for (const key of await settings.getAllKeys()) {
      if (/^(setup|worklist|adding)\//.test(key)) await settings.delete(key);
    }
  });
  update({
    account: null,
    campaign: null,
    setup: null,
    worklist: null,
    buildings: new Map(),
    link: "signed-out",
  });
}

const catalogues = new Map();

/** English sentence to translation. The service worker keeps every language. */
export async function catalogueOf(language) {
  if (!catalogues.has(language)) {
    const answer = await fetch(new URL(`../../languages/${language}.json`, import.meta.url));
    catalogues.set(language, await answer.json());
  }
  return catalogues.get(language);
}

async function showIn(language) {
  setCatalogue(await catalogueOf(language));
  document.documentElement.lang = language;
  update({ language });
}

export async function chooseLanguage(language) {
  await saveSetting("language", language).catch(() => {});
  await showIn(language);
}

export async function loadLanguage() {
  const known = config.languages.map(([code]) => code);
  const wanted = [
    await read("settings", "language").catch(() => null),
    /(?:^|; )django_language=(\w+)/.exec(document.cookie)?.[1],
    ...navigator.languages.map((tag) => tag.split("-")[0]),
  ];
  await showIn(wanted.find((code) => known.includes(code)) ?? known[0]).catch(() => {});
}
