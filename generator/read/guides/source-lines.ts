const FARTHEST = 2 ** 18;

/** Tells on which line of a file something stands, once the text has been rewritten. Things are asked for in order. */
export class SourceLines {
  readonly #text: string;
  #offset = 0;
  #line = 1;

  constructor(text: string) {
    this.#text = text;
  }

  /** The line of the next place that holds the first of these which any does; else that of the last place found. */
  find(...wanted: string[]): number {
    // What was included from another file is not here, and must not cost a search of all the rest each time.
    const ahead = this.#text.slice(this.#offset, this.#offset + FARTHEST);
    const at = wanted.map((one) => (one ? ahead.indexOf(one) : -1)).find((index) => index >= 0);
    if (at === undefined) return this.#line;
    this.#line += ahead.slice(0, at + 1).split('\n').length - 1;
    this.#offset += at + 1;
    return this.#line;
  }
}
