// Serves the built site from a sub-path, as a plain file server would: `node support/serve.js PORT`.

import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const FOLDER = "/some/folder";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));

/** @param {number} port 0 for any that is free */
export function serve(port, site = DIST) {
  const files = sirv(site, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(FOLDER.length);
    return files(request, response);
  });
  return new Promise((resolve) => {
    server.listen(port, "127.0.0.1", () => resolve({ server, address: `http://127.0.0.1:${server.address().port}${FOLDER}/` }));
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await serve(Number(process.argv[2]));
