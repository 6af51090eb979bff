import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';

const EVENTS = '/.cmdlet-atlas/builds';

// A browser allows six connections to one host, so a tab that is out of sight gives its own up.
const scriptFor = (build: string): string => `<script>{
let builds;
const listen = () => {
  builds?.close();
  if (document.hidden) return;
  builds = new EventSource('${EVENTS}');
  builds.onmessage = ({ data }) => data === '${build}' || location.reload();
};
document.addEventListener('visibilitychange', listen);
listen();
}</script>`;

/** Tells open pages of each new build. Its script is added to a page as it is served, never to the site. */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  #build = randomUUID();

  addTo(html: string): string {
    const end = html.lastIndexOf('</body>');
    const at = end < 0 ? html.length : end;
    return html.slice(0, at) + scriptFor(this.#build) + html.slice(at);
  }

  /** Takes over a request if it is one of that script's. */
  answers(path: string, response: ServerResponse): boolean {
    if (path !== EVENTS) return false;
    this.#listeners.add(response.on('close', () => this.#listeners.delete(response)));
    this.#tell(response.writeHead(200, { 'content-type': 'text/event-stream' }));
    return true;
  }

  announceBuild(): void {
    this.#build = randomUUID();
    for (const listener of this.#listeners) this.#tell(listener);
  }

  #tell(listener: ServerResponse): void {
    listener.write(`data: ${this.#build}\n\n`);
  }
}
