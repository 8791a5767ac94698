// The service worker of the packaged site. `cargo xtask dist` puts `RELEASE` and `FILES` before it.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const scope = worker.registration.scope;
// Two copies of the site on one origin share its caches.
const prefix = `acscope ${scope} `;

worker.addEventListener("install", (event) => {
  const requests = FILES.map((file) => new Request(file, { cache: file === "./" ? "no-cache" : "default" }));
  event.waitUntil(caches.open(prefix + RELEASE).then((cache) => cache.addAll(requests)));
});

// A new release waits until the pages of the old one are closed, since they may still ask for its files.
worker.addEventListener("activate", (event) => {
  const isOld = (/** @type {string} */ name) => name.startsWith(prefix) && name !== prefix + RELEASE;
  event.waitUntil(caches.keys().then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name)))));
});

worker.addEventListener("fetch", (event) => {
  const path = event.request.url.split(/[?#]/)[0].slice(scope.length);
  const kept = async (/** @type {string} */ file) => (await caches.open(prefix + RELEASE)).match(file, { ignoreVary: true });
  if (path === "" || path === "index.html") {
    event.respondWith(fetch(event.request).catch(async () => (await kept("./")) ?? Response.error()));
  } else if (FILES.includes(path)) {
    event.respondWith(kept(path).then((response) => response ?? fetch(event.request)));
  }
});
