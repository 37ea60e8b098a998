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

/** With the `right` building it is moved, and shown there until the server has it. */
export function withdrawInspection(building, { record, ...inspection }, reason, right) {
  const named = right && (state.buildings.has(right.id) ? right.id : detailsOf(right));
  const move = right && { moved: inspection, moved_to: right.id };
  const document = { reason, ...(right && { building: named }) };
  return queueNew("withdrawal", building, document, {
    of: "inspection",
    target: inspection.id,
    ...move,
  });
}

export const withdrawPosting = ({ id, building }, reason) =>
  queueNew("withdrawal", { id: building }, { reason }, { of: "posting", target: id });

/** The first release's server gave a posting an id of its own, which the tablet never learnt. */
export const canWithdrawPosting = (posting) => posting.state !== "sent" || "onlyHere" in posting;
