// Reads the strings, arrays and objects that a JavaScript or TypeScript file spells out. Nothing is run.

const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/;
const STRING = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\[\s\S])*`/;
const TOKEN = new RegExp(`${COMMENT.source}|${STRING.source}|[\\p{L}\\p{N}_$]+|\\.\\.\\.|\\S`, 'gu');
const DEEPEST = 64;
// Constants that refer to each other can multiply, so their uses are limited.
const MOST_REFERENCES = 200;

const isString = (token: string): boolean => token.length > 1 && /^['"`]/.test(token);
const unquoted = (token: string): string => (isString(token) ? token.slice(1, -1).replace(/\\(.)/g, '$1') : token);
const isOpening = (token: string): boolean => token === '[' || token === '{' || token === '(';
const isEnd = (token: string): boolean => token === '' || token === ']' || token === '}' || token === ')';

class LiteralReader {
  readonly #tokens: string[];
  readonly #constants = new Map<string, unknown>();
  #position = 0;
  #references = 0;

  constructor(code: string) {
    this.#tokens = (code.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  }

  /** The value of each statement that has one, such as `const a = […]` or `export default {…}`. */
  statements(): unknown[] {
    const values: unknown[] = [];
    let name = '';
    while (this.#position < this.#tokens.length) {
      const token = this.#peek();
      if (/^(const|let|var)$/.test(token)) name = this.#peek(1);
      const isAssigned = this.#peek(-1) === '=';
      if (!isOpening(token) && !isAssigned) {
        this.#position++;
        continue;
      }
      const value = this.#operand(0);
      values.push(value);
      if (isAssigned && name) this.#constants.set(name, value);
      if (isAssigned) name = '';
    }
    return values.filter((value) => typeof value === 'object');
  }

  #peek(offset = 0): string {
    return this.#tokens[this.#position + offset] ?? '';
  }

  #next(): string {
    return this.#tokens[this.#position++] ?? '';
  }

  #operand(depth: number): unknown {
    if (depth > DEEPEST) throw new Error(`it is nested deeper than ${DEEPEST} levels`);
    const token = this.#next();
    if (token === '{') return this.#object(depth + 1);
    if (token === '[') return this.#items(depth + 1);
    if (token === '(') return this.#items(depth + 1).find((item) => item !== undefined);
    if (isString(token) || token === 'true' || token === 'false') return unquoted(token);
    const isKnown = this.#constants.has(token) && this.#peek() !== '.' && this.#references++ < MOST_REFERENCES;
    return isKnown ? this.#constants.get(token) : undefined;
  }

  /** An expression's first known operand: the argument of `require.resolve('./a.js')`, or the object of `{…} as T`. */
  #expression(depth: number): unknown {
    let value: unknown;
    while (!isEnd(this.#peek()) && this.#peek() !== ',') {
      const operand = this.#operand(depth);
      value ??= operand;
    }
    return value;
  }

  #items(depth: number): unknown[] {
    const items: unknown[] = [];
    this.#eachMember(() => {
      const isSpread = this.#peek() === '...';
      const value = this.#expression(depth);
      if (!isSpread) items.push(value);
      else if (Array.isArray(value)) items.push(value);
    });
    return items;
  }

  #object(depth: number): Record<string, unknown> {
    const members: [string, unknown][] = [];
    this.#eachMember(() => {
      const key = unquoted(this.#peek());
      if (this.#peek(1) === ':') this.#position += 2;
      const value = this.#expression(depth);
      if (key !== '...') members.push([key, value]);
      else if (typeof value === 'object') members.push(...Object.entries(value ?? {}));
    });
    return Object.fromEntries(members);
  }

  /** Calls `read` at the start of each member, and moves past the closing bracket. */
  #eachMember(read: () => void): void {
    while (!isEnd(this.#peek())) {
      read();
      if (this.#peek() === ',') this.#position++;
    }
    this.#position++;
  }
}

/**
 * The outermost arrays and objects of a script, in order. What only running it could tell is undefined, booleans are
 * text, and a spread array stays nested.
 */
export const literalsIn = (code: string): unknown[] => new LiteralReader(code).statements();

/** Every object within some values, the outer ones first. */
export function objectsIn(values: unknown, found = new Set<object>()): Record<string, unknown>[] {
  if (typeof values !== 'object' || values === null || found.has(values)) return [];
  found.add(values);
  const inner = Object.values(values).flatMap((value) => objectsIn(value, found));
  return Array.isArray(values) ? inner : [values as Record<string, unknown>, ...inner];
}
