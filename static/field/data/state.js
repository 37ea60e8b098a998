// All that the screens show. They read `state`; only `update` changes it.

export const config = JSON.parse(document.getElementById("config").textContent);

/**
 * @typedef {object} State
 * @property {string[]} route
 * @property {string} language
 * @property {{user: string, name: string, campaigns: any[]} | null} account Whose work is recorded.
 * @property {any[]} accounts All who have signed in here, and not signed out in the app.
 * @property {string | null} campaign
 * @property {any} setup The form's definition and the placard's wording.
 * @property {any} worklist `{digest, whole, stamps, at}`: what the server last listed for this tablet.
 * @property {Map<string, any>} buildings
 * @property {Map<string, any>} records In every state, of every user of this tablet.
 * @property {Map<string, any>} photos
 * @property {"unknown" | "online" | "offline" | "signed-out"} link
 * @property {boolean} syncing
 * @property {any} syncProblem
 * @property {boolean} saving
 * @property {boolean} saveFailed
 * @property {boolean | null} persistent
 * @property {number} clockSkewMs
 * @property {any} position
 * @property {boolean} offlineReady
 * @property {any} newRelease
 */

/** @type {State} */
export const state = {
  route: [],
  language: "en",
  account: null,
  accounts: [],
  campaign: null,
  setup: null,
  worklist: null,
  buildings: new Map(),
  records: new Map(),
  photos: new Map(),
  link: "unknown",
  syncing: false,
  syncProblem: null,
  saving: false,
  saveFailed: false,
  persistent: null,
  clockSkewMs: 0,
  position: null,
  offlineReady: false,
  newRelease: null,
};

const listeners = new Set();

/** @param {Partial<State>} changes */
export function update(changes = {}) {
  Object.assign(state, changes);
  listeners.forEach((listener) => listener());
}

export const subscribe = (listener) => listeners.add(listener);

/** The user and campaign that a new record belongs to. */
export const currentOwner = () => ({ user: state.account?.user, campaign: state.campaign });

export const ownerKey = ({ user, campaign } = currentOwner()) => `${campaign}/${user}`;

export const byId = (items) => new Map(items.map((item) => [item.id, item]));

/** crypto.randomUUID is missing at a plain-HTTP address. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
