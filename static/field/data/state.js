// All that the screens show. They read `state`; only `update` changes it.

export const config = JSON.parse(document.getElementById("config").textContent);

export const state = {
  route: [],
  language: "en",
  /** {user, name, campaigns}: who signed in last. */
  account: null,
  campaign: null,
  /** The form's definition and the placard's wording. */
  setup: null,
  /** {digest, whole, stamps, at}: what the server last listed for this tablet. */
  worklist: null,
  buildings: new Map(),
  /** Drafts, queued, refused and sent records, of every user of this tablet. */
  records: new Map(),
  photos: new Map(),
  /** "unknown", "online", "offline" or "signed-out". */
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
