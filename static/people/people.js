// A second tap on a slow link would use up an invitation, and lose the answer to the first.
const SECOND_TAP_MS = 8000;
const sending = new Set();
addEventListener("pageshow", () => sending.clear());

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const question = form.dataset.confirm;
  if (sending.has(form) || (question && !confirm(question))) return event.preventDefault();
  sending.add(form);
  setTimeout(() => sending.delete(form), SECOND_TAP_MS);
});

/** @type {NodeListOf<HTMLElement>} */
const copyButtons = document.querySelectorAll("[data-copy]");
for (const button of copyButtons) {
  button.addEventListener("click", async () => {
    const source = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(source);
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      // Plain HTTP has no clipboard API.
      if (!document.execCommand("copy")) return;
    }
    button.textContent = button.dataset.copied;
  });
}

// A new campaign takes this computer's time zone, and a short name made from its name.
/** @type {HTMLFormElement} */
const newCampaign = document.querySelector("[data-suggest]");
/** @typedef {{time_zone: HTMLSelectElement} & Record<"name" | "slug", HTMLInputElement>} Fields */
const fields = /** @type {HTMLFormControlsCollection & Fields} */ (newCampaign?.elements);
if (fields) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...fields.time_zone.options].some(({ value }) => value === zone))
    fields.time_zone.value = zone;
  let suggested = "";
  fields.name.addEventListener("input", () => {
    if (fields.slug.value !== suggested) return;
    const plain = fields.name.value
      .toLowerCase()
      .replaceAll("ı", "i")
      .normalize("NFKD")
      .replace(/\p{M}/gu, "");
    suggested = (plain.match(/[a-z0-9]+/g) ?? []).join("-").slice(0, 50);
    fields.slug.value = suggested;
  });
}
