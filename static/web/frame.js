// Small behaviours that any page can ask for by attribute, since inline scripts are forbidden.
document.addEventListener("change", (event) => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  if (target.matches("[data-submit-on-change]")) target.form.requestSubmit();
});

document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-print]")) window.print();
});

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
