// The server puts RELEASE before this text: {name, files: {address: integrity}}.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** @type {{name: string, files: Record<string, string>}} */
// @ts-expect-error: RELEASE is not in this file.
const release = RELEASE;
const PREFIX = "quaketag-field-";
const CACHE = PREFIX + release.name;

/** All or nothing. A file that is missing, cut short or a captive portal's fails its integrity. */
async function install() {
  const cache = await caches.open(CACHE);
  /** @param {RequestCache} mode */
  const requests = (mode) =>
    Object.entries(release.files).map(
      ([url, integrity]) => new Request(url, { integrity, cache: mode }),
    );
  // The browser's own cache spares a first visit a second download, unless it holds a bad copy.
  await cache.addAll(requests("default")).catch(() => cache.addAll(requests("reload")));
}

async function activate() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @type {(request: Request, path: string) => Promise<Response>} */
async function answer(request, path) {
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.data === "take-over" && worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (
    event.request.method === "GET" &&
    origin === location.origin &&
    Object.hasOwn(release.files, pathname)
  ) {
    event.respondWith(answer(event.request, pathname));
  }
});
