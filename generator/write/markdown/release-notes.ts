import type { ChangeSection } from '../../core/model/change.ts';
import { SEVERITY_WORDS } from '../../core/model/change.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { code, sentenceText } from '../../core/model/wording.ts';
import { bullets, formatMarkdown, headingOf, paragraphBlocks } from '../../core/prose/markdown-writer.ts';
import type { Prose } from '../../core/prose/tree.ts';

/** Makes one printable line of any text. */
type Clean = (text: string) => string;

/** White space, or an ordinary word with at most a punctuation mark after it: `default,`. */
const PLAIN_WORD_OR_SPACE = /^([\p{L}\p{N}'’-]*[.,:;]?|\s+)$/u;

// GitHub turns "@name", "#1" and URLs into mentions and links even when they are escaped. Only a code span prevents
// that.
const withoutAutolinks = (text: string): Sentence =>
  text.split(/(\s+)/).map((word) => (PLAIN_WORD_OR_SPACE.test(word) ? word : code(word)));

const namesCommand = ({ rule }: { rule: string }): boolean => rule === 'command-added' || rule === 'command-removed';

/** The changes for release notes or a pull request. Whatever a module wrote stays text. */
export function changesAsMarkdown(sections: ChangeSection[], summary: Sentence[], clean: Clean): string {
  // `clean` trims its text, so bars at both ends protect the spaces between the parts of a sentence.
  const safe = (sentence: Sentence): Sentence =>
    sentence.flatMap((part) =>
      typeof part === 'string' ? withoutAutolinks(clean(`|${part}|`).slice(1, -1)) : code(clean(sentenceText([part]))),
    );
  const itemsOf = ({ name, changes }: ChangeSection['modules'][number]['commands'][number]): Prose[] => {
    const lines = changes.map(({ sentence }) => safe(sentence));
    const items = lines.map((words) => paragraphBlocks(...words));
    if (name === '' || changes.every(namesCommand)) return items;
    return [
      lines.length === 1
        ? paragraphBlocks(code(clean(name)), ': ', ...lines.flat())
        : [...paragraphBlocks(code(clean(name))), ...bullets(items)],
    ];
  };
  return formatMarkdown([
    ...summary.flatMap((sentence) => paragraphBlocks(...safe(sentence))),
    ...sections.flatMap(({ severity, modules }) => [
      headingOf(2, [SEVERITY_WORDS[severity].heading]),
      ...modules.flatMap(({ name, commands }) => [
        headingOf(3, [code(clean(name))]),
        ...bullets(commands.flatMap(itemsOf)),
      ]),
    ]),
  ]);
}
