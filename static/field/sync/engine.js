// When to talk to the server: at once when there is news, and by itself after a failure.

import { _ } from "../../shared/i18n.js";
import { adoptAccount, loadAccount } from "../data/account.js";
import { ownRecords } from "../data/records.js";
import { state, update } from "../data/state.js";
import { NoAnswer, Refused, openSession } from "./link.js";
import { awaitedRecords, receive } from "./receive.js";
import { sendOutbox } from "./send.js";

const FIRST_RETRY_MS = 1000;
const IDLE_MS = 60_000;

let timer = null;
let askedAgain = false;
let fruitlessRounds = 0;

async function round() {
  await loadAccount();
  const session = await openSession();
  await adoptAccount(session);
  // The one who is signed in may have handed the tablet on. Only their own work is sent.
  const isOwn = () => state.account?.user === session.user;
  update({
    link: isOwn() ? "online" : "signed-out",
    clockSkewMs: Date.now() - Date.parse(session.time),
  });
  const { sent, error } = await sendOutbox(session.user);
  if (sent) fruitlessRounds = 0;
  if (state.campaign && isOwn()) await receive();
  if (error) throw error;
}

function noteFailure(error) {
  if (error instanceof NoAnswer) update({ link: "offline", syncProblem: null });
  else if (error.status === 401) update({ link: "signed-out", syncProblem: null });
  else if (error instanceof Refused) update({ syncProblem: error.message });
  else
    update({
      syncProblem: _("This device could not store what the server sent: {cause}", {
        cause: error.name,
      }),
    });
}

/** Doubling from a second to a minute, and spread so that a team's tablets do not call together. */
const backOffMs = () =>
  Math.min(IDLE_MS, FIRST_RETRY_MS * 2 ** fruitlessRounds++) * (1 - Math.random() / 4);

async function run() {
  if (state.syncing) return void (askedAgain = true);
  clearTimeout(timer);
  update({ syncing: true });
  let settled = false;
  try {
    // Two tabs may send the same record: a resend is harmless, and a frozen tab holds no lock.
    await round();
    settled = !awaitedRecords().length && !ownRecords().some((record) => record.state === "queued");
    update({ syncProblem: null });
  } catch (error) {
    noteFailure(error);
  }
  timer = setTimeout(run, settled ? IDLE_MS : backOffMs());
  state.syncing = false;
  if (!askedAgain) return update();
  askedAgain = false;
  return run();
}

export function syncNow() {
  fruitlessRounds = 0;
  return run();
}

export function startSync() {
  addEventListener("online", syncNow);
  addEventListener("offline", () => update({ link: "offline" }));
  // A round may hang for half a minute, and a change of user cannot wait for it.
  document.addEventListener(
    "visibilitychange",
    () => document.hidden || loadAccount().finally(syncNow),
  );
  syncNow();
}
