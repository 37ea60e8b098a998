// The inspector's form. It is controlled: the draft holds everything, and its owner stores it.

export { toInspection } from "./document.js";
export { newDraft } from "./draft.js";
export { InspectionForm } from "./form.js";
export { TagBadge, TagSummary } from "./summary.js";
