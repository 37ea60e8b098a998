// Small behaviours that any page can ask for by attribute, since inline scripts are forbidden.
document.addEventListener("change", (event) => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  if (target.matches("[data-submit-on-change]")) target.form.requestSubmit();
});

document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-print]")) window.print();
});

// Back fetches a page afresh. Its forms take their old ids again, so that the server knows a repeat.
const formIds = () =>
  /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("[name=form_id]")]);

document.addEventListener("submit", ({ target }) => {
  const sent = formIds().find((field) => field.form === target);
  if (sent) history.replaceState({ ...history.state, formId: sent.value }, "");
});

const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (
  performance.getEntriesByType("navigation")
);
if (arrival?.type === "back_forward" && history.state?.formId)
  for (const field of formIds()) field.value = history.state.formId;

// While a page marks a part with data-poll, it is fetched again and that part replaced.
const POLL_MS = 1500;

async function poll() {
  const waiting = [...document.querySelectorAll("[data-poll]")];
  if (!waiting.length) return;
  try {
    const answer = await fetch(location.href);
    if (answer.ok) {
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      for (const part of waiting) {
        const fresh = page.getElementById(part.id);
        // The work has ended, so the whole page may have changed.
        if (!fresh?.hasAttribute("data-poll")) return location.reload();
        part.replaceWith(fresh);
      }
    }
  } catch {
    // The server is out of reach for now.
  }
  setTimeout(poll, POLL_MS);
}

setTimeout(poll, POLL_MS);
