import { type ShortestCall, shortestCalls } from '../../generator/core/binding/shortest-call.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import { type Content, html } from './html.ts';
import { sentence } from './sentence.ts';
import { setGrid } from './set-grid.ts';
import { setName } from './syntax.ts';

// Past this many sets with the same remark, it is made once.
const MOST_REMARKS = 3;

const isSelectedByOptional = ({ distinguishing }: ShortestCall): boolean => distinguishing.length > 0;

function call({ text, note, parameters, reach }: ShortestCall, isMarked: boolean): Content {
  const remark =
    note.length > 0 ? sentence(note) : parameters.length === 0 && reach === 'named' && 'Nothing is mandatory.';
  const words = isMarked ? '†' : remark;
  return html`<code>${text}</code>${words && html` <small>${words}</small>`}`;
}

/** The shortest valid call of each set, and what excludes what. */
export function needs(command: CommandEntry): Content {
  const calls = shortestCalls(command);
  const isShared = calls.filter(isSelectedByOptional).length > MOST_REMARKS;
  const rows = calls.map(
    (one) =>
      html`<dt>${calls.length > 1 ? setName(one.set) : 'Shortest call'}</dt><dd>${call(one, isShared && isSelectedByOptional(one))}</dd>`,
  );
  return [
    html`<dl class="calls by-set">${rows}</dl>`,
    isShared && html`<p class="note">† Ends in a parameter that is optional, but selects the set.</p>`,
    setGrid(command),
  ];
}
