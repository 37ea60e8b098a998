// Who uses this tablet, in which campaign and language.

import { setCatalogue } from "../../shared/i18n.js";
import { read, readAll, saveSetting, write } from "./database.js";
import { byId, config, ownerKey, state, update } from "./state.js";

/** The campaign that the address asks for, until it has been opened. */
let asked = new URLSearchParams(location.search).get("campaign");

const NOBODY = { account: null, campaign: null, setup: null, worklist: null, buildings: new Map() };

let lastTurn = Promise.resolve();
/** One change of user at a time, so that a slow one cannot undo the next. */
const inTurn =
  (work) =>
  (...given) =>
    (lastTurn = lastTurn.catch(() => {}).then(() => work(...given)));

/** The server sets this anew at each sign-in, to `ID:USER`, and at each sign-out, to `ID:`. */
const lastSignIn = () => /(?:^|; )quaketag_sign_in=([^;]*)/.exec(document.cookie)?.[1];

/** `byHand`: chosen on the tablet, which holds until someone signs in or out. */
async function use(account, accounts, { byHand = false } = {}) {
  const users = { accounts, byHand, signIn: lastSignIn() };
  await write(["settings"], ({ settings }) =>
    Promise.all([settings.put(users, "users"), settings.put(account, "account")]),
  );
  await show(account, accounts);
}

async function show(account, accounts) {
  state.accounts = accounts;
  if (JSON.stringify(account) === JSON.stringify(state.account)) return;
  if (account) await enter(account);
  else update(NOBODY);
}

/** Follow a sign-in or sign-out on any page of the site, even if the signal has gone since. */
export const loadAccount = inTurn(async () => {
  const account = (await read("settings", "account")) ?? null;
  const { accounts = account ? [account] : [], signIn } = (await read("settings", "users")) ?? {};
  const latest = lastSignIn();
  if (!latest || latest === signIn) return show(account, accounts);
  const user = decodeURIComponent(latest.split(":")[1] ?? "");
  const known = accounts.find((one) => one.user === user) ?? null;
  return use(known, accounts).catch(() => show(known, accounts));
});

/** Take the server's word for who is signed in. What an earlier user left stays theirs. */
export const adoptAccount = inTurn(async ({ user, name, campaigns }) => {
  const account = { user, name, campaigns };
  const { byHand } = (await read("settings", "users")) ?? {};
  const isHandedOn = Boolean(byHand && state.account && state.account.user !== user);
  const isSame = (other) => JSON.stringify(other) === JSON.stringify(account);
  if (isHandedOn ? state.accounts.some(isSame) : isSame(state.account)) return;
  const accounts = [...state.accounts.filter((one) => one.user !== user), account];
  await use(isHandedOn ? state.account : account, accounts, { byHand: isHandedOn });
});

export const switchTo = inTurn((account) => use(account, state.accounts, { byHand: true }));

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

/** Remove what this user downloaded. Their records stay, for their next sign-in. */
export const forgetAccount = inTurn(async ({ user }) => {
  const isTheirs = (key) => key.endsWith(`/${user}`);
  await write(["settings", "buildings"], async ({ settings, buildings }) => {
    const held = (await buildings.getAllKeys()).filter(([owner]) => isTheirs(owner));
    await Promise.all(held.map((key) => buildings.delete(key)));
    for (const key of await settings.getAllKeys()) {
      if (/^(setup|worklist|adding)\//.test(key) && isTheirs(key)) await settings.delete(key);
    }
  });
  state.link = "signed-out";
  await use(
    null,
    state.accounts.filter((one) => one.user !== user),
  );
});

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
