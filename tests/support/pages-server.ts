import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { lookup } from 'mrmime';
import { onTestFinished } from 'vitest';
import { listFiles } from '../../generator/system/file-tree.ts';

/** Serves a site for one test as GitHub Pages does: under `base`, case-sensitive, with 404.html for what is missing. */
export async function serveLikePages(out, base = '/repo/') {
  const files = new Set(listFiles(out));
  const missed = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname);
    const wanted = path.slice(base.length).replace(/(?<=^|\/)$/, 'index.html');
    const file = path.startsWith(base) && [wanted, `${wanted}.html`].find((candidate) => files.has(candidate));
    if (!file) missed.push(path);
    response.writeHead(file ? 200 : 404, { 'content-type': lookup(file || '404.html') ?? 'application/octet-stream' });
    response.end(readFileSync(join(out, file || '404.html')));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { address: `http://127.0.0.1:${server.address().port}${base}`, missed };
}
