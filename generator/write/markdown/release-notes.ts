import { type ChangeSection, SEVERITY_WORDS } from '../../core/model/change.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { codeSpan } from '../../core/prose/markdown-code.ts';

/** Makes one printable line of any text. */
type Clean = (text: string) => string;

// No escape stops GitHub from making a link or a mention of "@name", "#1" or an address; a code span does.
const words = (text: string): string =>
  text.replace(/\S+/g, (word) => (/^[\p{L}\p{N}'’-]*[.,:;]?$/u.test(word) ? word : codeSpan(word)));

/** The changes for release notes or a pull request. Whatever a module wrote stays text. */
export function changesAsMarkdown(sections: ChangeSection[], summary: Sentence[], clean: Clean): string {
  const keepingEnds = (text: string): string => clean(`|${text}|`).slice(1, -1);
  const render = (sentence: Sentence): string =>
    sentence.map((part) => (typeof part === 'string' ? words(keepingEnds(part)) : codeSpan(clean(part.code)))).join('');
  const blocks = summary.map(render);
  for (const { severity, modules } of sections) {
    blocks.push(`## ${SEVERITY_WORDS[severity].heading}`);
    for (const module of modules) {
      const items = module.commands.flatMap(({ name, changes }) => {
        const lines = changes.map(({ sentence }) => render(sentence));
        if (name === '' || changes.every((change) => namesCommand(change))) return lines.map((line) => `- ${line}`);
        const label = `- ${codeSpan(clean(name))}`;
        return lines.length === 1 ? `${label}: ${lines[0]}` : [label, ...lines.map((line) => `  - ${line}`)];
      });
      blocks.push(`### ${codeSpan(clean(module.name))}`, items.join('\n'));
    }
  }
  return `${blocks.join('\n\n')}\n`;
}

const namesCommand = ({ rule }: { rule: string }): boolean => rule === 'command-added' || rule === 'command-removed';
