import { dirname, join, relative } from 'node:path';
import { parseMarkdown } from '../../core/prose/markdown.ts';
import { pathOfPicture } from '../../core/prose/pictures.ts';
import { realPath, withForwardSlashes } from '../../system/paths.ts';
import { LARGEST_TEXT_FILE } from '../files/help-file.ts';
import { type Attachments, isRemote } from './attachments.ts';
import { asGitHubMarkdown } from './dialects.ts';
import { splitFrontMatter } from './document.ts';
import { definitionsIn, type Edit, edited, endOf, imageOf, nodesOf, readdressed, startOf } from './edits.ts';
import { withoutLayoutHtml } from './html.ts';

const MOST_INCLUDES = 500;

/** Stores the pictures of `file`. Its links come to count from the file that includes it, if one does. */
function withAttachments(text: string, file: string, attachments: Attachments, host?: string): string {
  if (!text.includes(host ? '[' : '![')) return text;
  const nodes = nodesOf(parseMarkdown(text, true));
  const defined = definitionsIn(nodes);
  const edits = nodes.flatMap((node): Edit[] => {
    if (node.type === 'image' || node.type === 'imageReference') {
      const address = node.type === 'image' ? node.url : (defined.get(node.identifier) ?? '');
      const stored = isRemote(address) ? address : address && attachments.picture(address, file);
      // Only a picture that was stored in this run may be referred to.
      const path = pathOfPicture(stored ?? '');
      return [
        [
          startOf(node),
          endOf(node),
          imageOf(
            node.alt ?? '',
            path && !attachments.pictures.has(path) ? '' : (stored ?? ''),
            node.type === 'image' ? node.title : '',
          ),
        ],
      ];
    }
    if (!host || node.type !== 'link' || isRemote(node.url) || /^([#/~]|$)/.test(node.url)) return [];
    return [readdressed(node, withForwardSlashes(relative(dirname(host), join(dirname(file), node.url))))];
  });
  return edited(text, edits);
}

/**
 * The body of a Markdown file that was written for Learn, MkDocs, Docusaurus or Jekyll, as GitHub's Markdown that needs
 * no other file: admonitions are alerts, included files are in it, and its own pictures are in `attachments`.
 * `prepare` is done first to it and to each file that it includes. It throws for a text that nests too deeply.
 */
export function normaliseMarkdown(
  body: string,
  file: string,
  attachments: Attachments,
  prepare = (text: string, _file: string): string => text,
): string {
  let [files, size] = [0, 0];
  function counted(text: string): string {
    size += text.length;
    if (++files > MOST_INCLUDES || size > LARGEST_TEXT_FILE) {
      throw new Error(`a file may include ${MOST_INCLUDES} others, and 4 MB in all`);
    }
    return text;
  }
  function normalised(text: string, chain: string[]): string {
    const [own = file, host] = chain;
    const translated = asGitHubMarkdown(prepare(text, own), {
      code: (address) => attachments.include(address, own, counted) ?? '',
      markdown: (address) =>
        attachments.include(address, own, (included, path) => {
          if (chain.includes(path)) throw new Error('it includes itself');
          return normalised(splitFrontMatter(counted(included)).body, [path, ...chain]).trim();
        }) ?? '',
    });
    return withAttachments(withoutLayoutHtml(translated), own, attachments, host);
  }
  return normalised(body, [realPath(file)]);
}
