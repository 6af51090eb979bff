import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, relative, sep } from 'node:path';
import { lookup } from 'mrmime';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import { SITE_PAGES } from '../../core/model/urls.ts';
import { errorCode } from '../../system/file-errors.ts';
import { statOf } from '../../system/file-tree.ts';
import { isInside, realPath } from '../../system/paths.ts';
import type { LiveReload } from './live-reload.ts';

const LOOPBACK = '127.0.0.1';
const FIRST_PORT = 4321;
const PORTS_TRIED = 50;
// Guards against DNS rebinding: another site can point its name at loopback, but cannot change the Host header.
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** The file at a path from the site's root. Undefined for a dotfile, and for a link that leads out of the site. */
function fileAt(site: string, path: string): string | undefined {
  // On Windows, a backslash or a colon could name a network share, a drive or an alternate data stream.
  if (/[\\:\0]/.test(path) || path.split('/').some((part) => part.startsWith('.'))) return undefined;
  const file = realPath(join(site, path));
  const hidden = relative(site, file)
    .split(sep)
    .some((part) => part.startsWith('.'));
  return isInside(site, file) && !hidden && statOf(file)?.isFile() ? file : undefined;
}

/**
 * The path under which the site is published, such as `/repo/`. With --site, the links of the 404 page begin with it.
 */
function publicPathOf(notFound: string | undefined): string | undefined {
  const root = notFound && /<html[^>]* data-root="(\/[^"]+)"/.exec(readFileSync(notFound, 'utf8'))?.[1];
  return root && decodeURIComponent(root);
}

function locate(site: string, path: string): { file?: string; status: number } {
  const pageAt = (wanted: string): string | undefined =>
    wanted.endsWith('/')
      ? fileAt(site, `${wanted}index.html`)
      : (fileAt(site, wanted) ?? fileAt(site, `${wanted}.html`));
  const file = pageAt(path);
  if (file) return { file, status: 200 };
  if (!path.endsWith('/') && pageAt(`${path}/`)) return { status: 301 };
  const notFound = fileAt(site, SITE_PAGES.notFound);
  const publicPath = publicPathOf(notFound);
  const underPublicPath = publicPath && path.startsWith(publicPath) && pageAt(path.slice(publicPath.length - 1));
  return underPublicPath ? { file: underPublicPath, status: 200 } : { file: notFound, status: 404 };
}

function refuse(response: ServerResponse, status: number, reason: string): ServerResponse {
  return response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

function respond(
  site: string,
  request: IncomingMessage,
  response: ServerResponse,
  reload?: LiveReload,
): ServerResponse {
  response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
  if (!OWN_HOST.test(request.headers.host ?? '')) return refuse(response, 403, 'Use localhost or 127.0.0.1.');
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return refuse(response.setHeader('allow', 'GET, HEAD'), 405, 'The site can only be read.');
  }
  const { pathname, search } = new URL(`http://localhost/${request.url?.replace(/^\//, '')}`);
  if (reload?.handle(pathname, response)) return response;
  const { file, status } = locate(site, decodeURIComponent(pathname));
  if (status === 301)
    return response.writeHead(status, { location: `${pathname.replace(/^\/+/, '/')}/${search}` }).end();
  if (!file) return refuse(response, status, 'Not found.');
  const type = lookup(file) ?? 'application/octet-stream';
  const bytes = readFileSync(file);
  response.writeHead(status, { 'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type });
  return response.end(reload && type === 'text/html' ? reload.addTo(bytes.toString()) : bytes);
}

async function listen(server: Server, wanted: number | undefined): Promise<void> {
  for (let port = wanted ?? FIRST_PORT; ; port++) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return;
    } catch (error) {
      if (wanted === undefined && port < FIRST_PORT + PORTS_TRIED) continue;
      const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${errorCode(error)})`;
      throw new AtlasError(`Port ${port} ${cause}. Name another with --port.`);
    }
  }
}

/** Serves a site to this machine alone, until the process ends, and returns its address. */
export async function serveSite(folder: () => string, port: number | undefined, reload?: LiveReload): Promise<string> {
  const server = createServer((request, response) => {
    try {
      respond(realPath(folder()), request, response, reload);
    } catch (error) {
      refuse(response, error instanceof URIError ? 400 : 500, errorCode(error) ?? messageOf(error));
    }
  });
  await listen(server, port);
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
