const SEARCH_WINDOW = 2 ** 18;

/** Finds the line numbers of pieces of text in a file's original source. Search for the pieces in their order. */
export class SourceLines {
  readonly #text: string;
  #offset = 0;
  #line = 1;

  constructor(text: string) {
    this.#text = text;
  }

  /**
   * The line of the next occurrence of the first candidate that occurs. If none occurs, the line of the previous
   * result.
   */
  find(...candidates: string[]): number {
    // Text included from another file is never found, so the window keeps each miss from searching the whole rest.
    const ahead = this.#text.slice(this.#offset, this.#offset + SEARCH_WINDOW);
    const at = candidates.map((candidate) => (candidate ? ahead.indexOf(candidate) : -1)).find((index) => index >= 0);
    if (at === undefined) return this.#line;
    this.#line += ahead.slice(0, at + 1).split('\n').length - 1;
    this.#offset += at + 1;
    return this.#line;
  }
}
