import { basename, dirname } from 'node:path';
import { isVerbNoun } from '../../../core/powershell/syntax.ts';

// Recognises the Markdown that client generators write. OpenAPI Generator fills `docs/` with a page for each API and
// for each model. AutoRest keeps the examples of each command in `examples/`.

export interface GeneratedPage {
  kind: 'api' | 'model' | 'examples';
  /** The commands that the page of an API describes. */
  commands?: string[];
}

const API_MARK = /^All URIs are relative to /m;
/** `# **Get-ShopOrder**` */
const OPERATION_HEADING = /^# \*\*(\S+)\*\*[ \t\r]*$/gm;
const MODEL_MARK = /^\[\[Back to Model list\]\]/m;
const STARTS_WITH_EXAMPLE = /^\s*#{2,3} +Example\b/i;

export function generatedPageOf(path: string, text: string): GeneratedPage | undefined {
  if (API_MARK.test(text)) {
    const commands = Array.from(text.matchAll(OPERATION_HEADING), ([, name = '']) => name).filter(isVerbNoun);
    if (commands.length > 0) return { kind: 'api', commands };
  } else if (MODEL_MARK.test(text)) return { kind: 'model' };
  const isExamplesOfCommand =
    /^examples$/i.test(basename(dirname(path))) && isVerbNoun(basename(path).replace(/\.\w+$/, ''));
  return isExamplesOfCommand && STARTS_WITH_EXAMPLE.test(text) ? { kind: 'examples' } : undefined;
}
