import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';

const EVENTS_PATH = '/.cmdlet-atlas/builds';
const ERROR_STYLE =
  'position:fixed;inset:auto 0 0;z-index:1000;max-height:40vh;overflow:auto;padding:1em 1.5em;' +
  'background:#7a1212;color:#fff;font:1rem/1.5 monospace;white-space:pre-wrap;overflow-wrap:anywhere';

// A browser allows six connections to one host, so a hidden tab closes its connection.
const scriptFor = (build: string): string => `<script>{
let builds;
const banner = document.createElement('div');
banner.id = 'build-error';
banner.role = 'alert';
banner.style.cssText = '${ERROR_STYLE}';
const receive = ({ data }) => {
  const { build, error } = JSON.parse(data);
  if (build !== '${build}') return location.reload();
  banner.textContent = error;
  if (error) document.body.append(banner);
  else banner.remove();
};
const listen = () => {
  builds?.close();
  if (document.hidden) return;
  builds = new EventSource('${EVENTS_PATH}');
  builds.onmessage = receive;
};
document.addEventListener('visibilitychange', listen);
listen();
}</script>`;

/**
 * Makes open pages reload after each build, or show why it failed. The script is added to a page as it is served, and
 * never to the site's files.
 */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  #build: string = randomUUID();
  #error = '';

  /** Call this before the page is made, so that a page which a build overtakes is reloaded. */
  scriptAdder(): (html: string) => string {
    const script = scriptFor(this.#build);
    return (html) => {
      const end = html.lastIndexOf('</body>');
      const insertAt = end < 0 ? html.length : end;
      return html.slice(0, insertAt) + script + html.slice(insertAt);
    };
  }

  /** Handles the request if it is the script's request for events, and returns whether it did. */
  handle(path: string, response: ServerResponse): boolean {
    if (path !== EVENTS_PATH) return false;
    this.#listeners.add(response);
    response.on('close', () => this.#listeners.delete(response));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    this.#send(response);
    return true;
  }

  reloadPages(): void {
    this.#build = randomUUID();
    for (const listener of this.#listeners) this.#send(listener);
  }

  /** Shows a message in every open page. An empty message removes it. */
  showError(message: string): void {
    if (message === this.#error) return;
    this.#error = message;
    for (const listener of this.#listeners) this.#send(listener);
  }

  #send(listener: ServerResponse): void {
    listener.write(`data: ${JSON.stringify({ build: this.#build, error: this.#error })}\n\n`);
  }
}
