import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';

const EVENTS_PATH = '/.cmdlet-atlas/builds';

// A browser allows six connections to one host, so a hidden tab closes its connection.
const scriptFor = (build: string): string => `<script>{
let builds;
const listen = () => {
  builds?.close();
  if (document.hidden) return;
  builds = new EventSource('${EVENTS_PATH}');
  builds.onmessage = ({ data }) => data === '${build}' || location.reload();
};
document.addEventListener('visibilitychange', listen);
listen();
}</script>`;

/**
 * Makes open pages reload after each build. The script is added to a page as it is served, and never to the site's
 * files.
 */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  #buildId = randomUUID();

  addTo(html: string): string {
    const end = html.lastIndexOf('</body>');
    const insertAt = end < 0 ? html.length : end;
    return html.slice(0, insertAt) + scriptFor(this.#buildId) + html.slice(insertAt);
  }

  /** Handles the request if it is the script's request for events, and returns whether it did. */
  handle(path: string, response: ServerResponse): boolean {
    if (path !== EVENTS_PATH) return false;
    this.#listeners.add(response);
    response.on('close', () => this.#listeners.delete(response));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    this.#sendBuildId(response);
    return true;
  }

  announceBuild(): void {
    this.#buildId = randomUUID();
    for (const listener of this.#listeners) this.#sendBuildId(listener);
  }

  #sendBuildId(listener: ServerResponse): void {
    listener.write(`data: ${this.#buildId}\n\n`);
  }
}
