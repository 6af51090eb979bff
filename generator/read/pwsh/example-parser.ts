import type { WrittenCall } from '../../core/binding/calls.ts';
import { inertText, unmasked } from '../../core/powershell/inert-text.ts';
import type { WorkerPool } from './worker-pool.ts';

export interface ExampleScript {
  /** All that the documented command may be called. */
  names: string[];
  code: string;
}

export interface RawCall extends WrittenCall {
  /** As it was typed. */
  name: string;
  /** In its script, from 1. */
  line: number;
  /** The commands before and after it in its pipeline, the nearest first. A stage that is no command is empty. */
  before?: string[];
  after?: string[];
}

const SCRIPTS_PER_REQUEST = 1000;

/**
 * `#` starts a call with its script and line, `-` is a parameter, `=` an argument, `:` an attached one, `'` a constant in it, `@` a splat,
 * `<` and `>` are the stages before and after it, and `?` says that the call is not constant.
 */
function readCalls(words: string[], callsOf: (script: number) => RawCall[]): void {
  let call: RawCall = { name: '', line: 0, splatted: false, constant: true, elements: [] };
  let isName = false;
  for (const word of words) {
    const [mark, text] = [word[0], word.slice(1)];
    const last = call.elements.at(-1);
    if (mark === '#') {
      const [script = 0, line = 0] = text.split(' ').map(Number);
      call = { name: '', line, splatted: false, constant: true, elements: [] };
      callsOf(script).push(call);
    } else if (mark === '-') call.elements.push({ parameter: text });
    else if (mark === '=' && !isName) call.elements.push({ values: [] });
    else if (mark === ':' && last) last.values = [];
    else if (mark === "'" && !last) call.name = text;
    else if (mark === "'") last?.values?.push(text);
    else if (mark === '<') call.before = [text, ...(call.before ?? [])];
    else if (mark === '>') call.after = [...(call.after ?? []), text];
    else if (mark === '@') call.splatted = true;
    else if (mark === '?') call.constant = false;
    isName = mark === '#';
  }
}

/** The calls in each script, from PowerShell's own parser. A script that does not parse has none. */
export async function parseExamples(pool: WorkerPool, scripts: ExampleScript[], seconds: number): Promise<RawCall[][]> {
  const calls = scripts.map((): RawCall[] => []);
  for (let start = 0; start < scripts.length; start += SCRIPTS_PER_REQUEST) {
    const batch = scripts.slice(start, start + SCRIPTS_PER_REQUEST);
    await pool.runScript('examples.ps1', {
      fields: batch.flatMap(({ names, code }) => [`|${names.join('|')}|`, inertText(code).text]),
      seconds,
      onMessage: ({ words }) =>
        readCalls((words as string[]).map(unmasked), (script) => calls[start + script] as RawCall[]),
    });
  }
  return calls;
}
