import { digest, digestOf } from '../../system/digest.ts';
import type { Catalog } from '../../views/catalog.ts';

/** A call of a catalog method, as JSON. */
export type Question = string;

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Notes what a page asks of the catalog, so that a later build can tell whether the answers still stand. */
export class Interviewer {
  readonly #catalog: Methods;
  readonly #answers = new Map<Question, string>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog as unknown as Methods;
  }

  /** A catalog that adds each question to `asked`. */
  recording(asked: Set<Question>): Catalog {
    const recorded =
      (method: string) =>
      (...args: unknown[]): unknown => {
        // JSON would turn a trailing undefined into null, which does not bring a default argument.
        asked.add(JSON.stringify([method, ...args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)]));
        return this.#catalog[method]?.(...args);
      };
    return new Proxy(
      {},
      { get: (_, method) => (typeof method === 'string' && method in this.#catalog ? recorded(method) : undefined) },
    ) as Catalog;
  }

  /** Changes with the page's own entry, and with the answer to any of its questions. */
  keyOf(entryDigest: string, questions: Question[]): string {
    return digest([entryDigest, ...questions.map((question) => this.#answerTo(question))].join(' '));
  }

  #answerTo(question: Question): string {
    let answer = this.#answers.get(question);
    if (answer === undefined) {
      const [method, ...args] = JSON.parse(question) as [string, ...unknown[]];
      answer = digestOf([question, this.#catalog[method]?.(...args)]);
      this.#answers.set(question, answer);
    }
    return answer;
  }
}
