// Taking back. What is only on this tablet is changed here. What may have left it, even with no
// answer, is sent as it is and followed by a withdrawal, since a copy may still be on its way.

import { detailsOf } from "./buildings.js";
import { change, isOnlyHere, queueNew } from "./records.js";
import { state } from "./state.js";

/** Whether it was set aside: a send may have begun since the screen was drawn. */
export async function setAside({ id }) {
  await change("records", [id], (stored) =>
    stored && isOnlyHere(stored) && stored.state !== "withdrawn"
      ? { ...stored, state: "withdrawn", was: stored.state }
      : stored,
  );
  return state.records.get(id)?.state === "withdrawn";
}

export const putBack = ({ id }) =>
  change("records", [id], (stored) =>
    stored?.state === "withdrawn" ? { ...stored, state: stored.was } : stored,
  );

const withoutRecord = (inspection) => ({ ...inspection, record: undefined });

/**
 * `going` are the records of one visit, oldest first. The server finds the rest from any one,
 * unless it is to go `alone`. With the `right` building they are shown there until it has them.
 */
export function withdrawInspections(building, going, { reason, right, alone }) {
  const own = going.filter(({ inspector }) => inspector === state.account.user);
  const asked = own.find(({ record }) => record?.state !== "refused") ?? own[0];
  const named = right && (state.buildings.has(right.id) ? right.id : detailsOf(right));
  const [moved, ...earlier] = going.map(withoutRecord).reverse();
  const move = right && { moved, moved_too: earlier, moved_to: right.id };
  const document = {
    reason,
    ...(right && { building: named }),
    ...(alone && { only_this_record: true }),
  };
  return queueNew("withdrawal", building, document, {
    of: "inspection",
    target: asked.id,
    visit: going.map(({ id }) => id),
    ...move,
  });
}

export const withdrawPosting = ({ id, building }, reason) =>
  queueNew("withdrawal", { id: building }, { reason }, { of: "posting", target: id });

/** The first release's server gave a posting an id of its own, which the tablet never learnt. */
export const canWithdrawPosting = (posting) => posting.state !== "sent" || "onlyHere" in posting;
