import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type InertText, inertText, unmasked } from '../../core/powershell/inert-text.ts';
import { decodeText } from '../../system/decoding.ts';
import { statOf } from '../../system/file-tree.ts';
import type { Message } from '../pwsh/worker.ts';

const LARGEST_FILE_MB = 16;
const BATCH_CHARACTERS = 2 ** 21;
// The parser also complains of types and modules that another file or the build would have brought.
const SYNTAX_FAULT =
  /^(?!MissingType|MissingMember).*(Missing|Unexpected|Terminator|Expected|Incomplete|TooComplicated)/;

/** A node of PowerShell's syntax tree. */
export interface Syntax {
  /** Its class, without `ExpressionAst`, `StatementAst` or `Ast`. */
  kind: string;
  start: number;
  end: number;
  /** Its name, operator or constant. */
  value: string;
  children: Syntax[];
}

export interface Outline extends Omit<InertText, 'text'> {
  file: string;
  text: string;
  root: Syntax;
  /** Why the file is not, or not wholly, understood. */
  fault?: string;
}

/** Runs one of the scripts beside this file. */
export type RunScript = (script: string, fields: string[], onMessage: (message: Message) => void) => Promise<void>;

type Fault = [id: string, line: number, message: string];

export const childrenOf = (node: Syntax, kind: string): Syntax[] => node.children.filter((one) => one.kind === kind);
export const textOf = ({ start, end }: Syntax, { text }: Outline): string => text.slice(start, end);
/** The statements of a file or script block, in the order in which they run. */
export const statementsOf = (block: Syntax): Syntax[] =>
  childrenOf(block, 'NamedBlock').flatMap(({ children }) => children);

export function descendantsOf(node: Syntax): Syntax[] {
  const found = [node];
  for (const { children } of found) for (const child of children) found.push(child);
  return found.sort((a, b) => a.start - b.start);
}

function treeOf(flat: (string | number)[]): Syntax {
  const nodes: Syntax[] = [];
  for (let at = 0; at < flat.length; at += 5) {
    const [name, parent, start, end, value] = flat.slice(at, at + 5) as [string, number, number, number, string];
    const kind = name.replace(/(?<!^Command|^Sub)ExpressionAst$|(Statement)?Ast$/, '');
    const node = { kind, start, end, value: unmasked(value), children: [] };
    nodes[parent]?.children.push(node);
    nodes.push(node);
  }
  return nodes[0] ?? { kind: 'ScriptBlock', start: 0, end: 0, value: '', children: [] };
}

export function readSource(file: string): string {
  if ((statOf(file)?.size ?? 0) > LARGEST_FILE_MB * 2 ** 20) throw new Error(`it is over ${LARGEST_FILE_MB} MB.`);
  return decodeText(readFileSync(file));
}

/**
 * The syntax trees of a module's files. Asking is synchronous and notes what is missing; `settle` fetches that in
 * batches and asks again. So the code that follows a module's loader stays plain, and PowerShell is asked seldom.
 */
export class Outlines {
  readonly #run: RunScript;
  readonly #known = new Map<string, Outline>();
  readonly #wanted = new Map<string, { file: string; read(): string }>();

  constructor(run: RunScript) {
    this.#run = run;
  }

  ofFile(file: string, prepare = (text: string): string => text): Outline | undefined {
    return this.#ask(file, file, () => prepare(readSource(file)));
  }

  /** The body of a function, which the outline of its file lacks. */
  ofBody(definition: Syntax, owner: Outline): Outline | undefined {
    const read = (): string =>
      textOf(definition, owner).replace(/^[^{(]*(?:\(([^{]*)\)\s*)?\{/, (_, inline) =>
        inline ? `{param(${inline})` : '{',
      );
    return this.#ask(`${owner.file}\0${definition.start}`, owner.file, read);
  }

  async settle<Result>(work: () => Result): Promise<Result> {
    for (;;) {
      const result = work();
      if (this.#wanted.size === 0) return result;
      await this.#fetch();
    }
  }

  #ask(key: string, file: string, read: () => string): Outline | undefined {
    const outline = this.#known.get(key);
    if (!outline) this.#wanted.set(key, { file, read });
    return outline;
  }

  async #fetch(): Promise<void> {
    let batch: [Outline, string][] = [];
    let size = 0;
    for (const [key, { file, read }] of this.#wanted) {
      const outline: Outline = { file, text: '', root: treeOf([]), modules: [], namespaces: [] };
      this.#known.set(key, outline);
      try {
        outline.text = read();
      } catch (error) {
        outline.fault = `${basename(file)} could not be read: ${(error as NodeJS.ErrnoException).code ?? (error as Error).message}`;
        continue;
      }
      const { text, ...usings } = inertText(outline.text);
      batch.push([Object.assign(outline, usings), text]);
      size += text.length;
      if (size < BATCH_CHARACTERS) continue;
      await this.#parse(batch);
      [batch, size] = [[], 0];
    }
    this.#wanted.clear();
    if (batch.length > 0) await this.#parse(batch);
  }

  async #parse(batch: [Outline, string][]): Promise<void> {
    let next = 0;
    const texts = batch.map(([, text]) => text || ' ');
    await this.#run('outline.ps1', texts, ({ nodes, faults }) => {
      const [outline] = batch[next++] as [Outline, string];
      outline.root = treeOf(nodes as string[]);
      const [, line, message] = (faults as Fault[]).find(([id]) => SYNTAX_FAULT.test(id)) ?? [];
      if (message) outline.fault = `${basename(outline.file)} could not be read: line ${line}: ${unmasked(message)}`;
    });
  }
}
