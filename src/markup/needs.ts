import type { CommandEntry } from '../../generator/model/entry.ts';
import { type ShortestCall, shortestCalls } from '../../generator/model/sets.ts';
import { type Content, html } from './html.ts';
import { sentence } from './sentence.ts';
import { setGrid } from './set-grid.ts';
import { setName } from './syntax.ts';

function call({ text, note, parameters, reach }: ShortestCall): Content {
  const words =
    note.length > 0 ? sentence(note) : parameters.length === 0 && reach === 'named' && 'Nothing is mandatory.';
  return html`<code>${text}</code>${words && html` <small>${words}</small>`}`;
}

/** The shortest valid call of each set, and what excludes what. */
export function needs(command: CommandEntry): Content {
  const calls = shortestCalls(command);
  const rows = calls.map(
    (one) => html`<dt>${calls.length > 1 ? setName(one.set) : 'Shortest call'}</dt><dd>${call(one)}</dd>`,
  );
  return [html`<dl class="calls by-set">${rows}</dl>`, setGrid(command)];
}
