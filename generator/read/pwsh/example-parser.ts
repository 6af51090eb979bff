import type { WorkerPool } from './worker-pool.ts';

export interface ExampleScript {
  /** All that the documented command may be called. */
  names: string[];
  code: string;
}

/** A parameter, an argument, or both when a colon joins them. */
export interface RawElement {
  parameter?: string;
  /** The constants in the argument; absent when there is no argument. */
  values?: string[];
}

export interface RawCall {
  splatted: boolean;
  /** It is all of its statement, and each argument is a constant or a list of them. */
  constant: boolean;
  elements: RawElement[];
}

const SCRIPTS_PER_REQUEST = 1000;

/**
 * `#` starts a call, `-` is a parameter, `=` an argument, `:` an attached one, `'` a constant in it, `@` a splat,
 * and `?` says that the call is not constant.
 */
function readCalls(words: string[], callsOf: (script: number) => RawCall[]): void {
  let call: RawCall = { splatted: false, constant: true, elements: [] };
  let isName = false;
  for (const word of words) {
    const [mark, text] = [word[0], word.slice(1)];
    const last = call.elements.at(-1);
    if (mark === '#') {
      call = { splatted: false, constant: true, elements: [] };
      callsOf(Number(text)).push(call);
    } else if (mark === '-') call.elements.push({ parameter: text });
    else if (mark === '=' && !isName) call.elements.push({ values: [] });
    else if (mark === ':' && last) last.values = [];
    else if (mark === "'") last?.values?.push(text);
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
      fields: batch.flatMap(({ names, code }) => [`|${names.join('|')}|`, code]),
      seconds,
      onMessage: ({ words }) => readCalls(words as string[], (script) => calls[start + script] as RawCall[]),
    });
  }
  return calls;
}
