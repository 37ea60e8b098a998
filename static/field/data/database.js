// IndexedDB. What is stored here outlives releases: a new shape needs a new step in UPGRADES.

import { openDB } from "../../vendor/idb.js";

const NAME = "quaketag-field";
const ATTEMPTS = 3;
/** @type {((database: import("idb").IDBPDatabase, transaction: unknown) => void)[]} */
const UPGRADES = [
  (database) => {
    database.createObjectStore("settings");
    database.createObjectStore("records", { keyPath: "id" });
    database.createObjectStore("photos", { keyPath: "id" });
    database.createObjectStore("files");
    database
      .createObjectStore("buildings", { keyPath: ["owner", "id"] })
      .createIndex("owner", "owner");
  },
];

let opening = null;

function open() {
  opening ??= openDB(NAME, UPGRADES.length, {
    upgrade: (database, from, to, transaction) =>
      UPGRADES.slice(from).forEach((step) => step(database, transaction)),
    blocking: close,
    terminated: close,
  });
  return opening;
}

function close() {
  opening?.then((database) => database.close()).catch(() => {});
  opening = null;
}

/** Browsers close the connection of a tab that sleeps, so a failure reopens it and tries again. */
async function attempt(work) {
  for (let tried = 1; ; tried += 1) {
    try {
      return await work(await open());
    } catch (error) {
      close();
      if (tried === ATTEMPTS) throw error;
    }
  }
}

/** idb's own shortcuts leave `done` unhandled, so a read that is cut off would be a script error. */
const reading = (name, work) =>
  attempt((database) => {
    const { store, done } = database.transaction(name);
    done.catch(() => {});
    return work(store);
  });

export const read = (name, key) => reading(name, (store) => store.get(key));

export const readAll = (name, owner) =>
  reading(name, (store) => (owner ? store.index("owner").getAll(owner) : store.getAll()));

/** `work` gets the stores by name. All of it is on the disk when this resolves, or none of it. */
export const write = (names, work) =>
  attempt(async (database) => {
    const transaction = database.transaction(names, "readwrite", { durability: "strict" });
    const done = transaction.done;
    done.catch(() => {});
    try {
      const result = await work(
        Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)])),
      );
      await done;
      return result;
    } catch (error) {
      if (!transaction.error) abandon(transaction);
      throw error;
    }
  });

function abandon(transaction) {
  try {
    transaction.abort();
  } catch {
    // It had already ended.
  }
}

export const saveSetting = (key, value) =>
  write(["settings"], ({ settings }) =>
    value == null ? settings.delete(key) : settings.put(value, key),
  );
