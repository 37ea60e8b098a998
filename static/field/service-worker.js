// The server puts RELEASE before this text: {name, files: {address: integrity}}.

const PREFIX = "quaketag-field-";
const CACHE = PREFIX + RELEASE.name;

/** All or nothing. A file that is missing, cut short or a captive portal's fails its integrity. */
async function install() {
  const cache = await caches.open(CACHE);
  const requests = (mode) =>
    Object.entries(RELEASE.files).map(
      ([url, integrity]) => new Request(url, { integrity, cache: mode }),
    );
  // The browser's own cache spares a first visit a second download, unless it holds a bad copy.
  await cache.addAll(requests("default")).catch(() => cache.addAll(requests("reload")));
}

async function activate() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await clients.claim();
}

async function answer(request, path) {
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("message", (event) => event.data === "take-over" && skipWaiting());
addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (
    event.request.method === "GET" &&
    origin === location.origin &&
    Object.hasOwn(RELEASE.files, pathname)
  ) {
    event.respondWith(answer(event.request, pathname));
  }
});
