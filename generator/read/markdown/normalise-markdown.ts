import { dirname, join, relative } from 'node:path';
import { parseMarkdown } from '../../core/prose/markdown.ts';
import { pathOfPicture } from '../../core/prose/pictures.ts';
import { realPath, withForwardSlashes } from '../../system/paths.ts';
import { LARGEST_TEXT_FILE } from '../files/text-file.ts';
import { type Attachments, isRemote } from './attachments.ts';
import { asGitHubMarkdown } from './dialects.ts';
import { splitFrontMatter } from './document.ts';
import { applyEdits, definitionsIn, type Edit, endOf, imageOf, linkAddressEdit, nodesOf, startOf } from './edits.ts';
import { withoutLayoutHtml } from './html.ts';

const MAX_INCLUDES = 500;

/** Stores the pictures of `file`. If another file includes it, its links are made relative to that file. */
function withAttachments(text: string, file: string, attachments: Attachments, includingFile?: string): string {
  if (!text.includes(includingFile ? '[' : '![')) return text;
  const nodes = nodesOf(parseMarkdown(text, true));
  const definitions = definitionsIn(nodes);
  const edits = nodes.flatMap((node): Edit[] => {
    if (node.type === 'image' || node.type === 'imageReference') {
      const address = node.type === 'image' ? node.url : (definitions.get(node.identifier) ?? '');
      const stored = isRemote(address) ? address : address && attachments.picture(address, file);
      // Only a picture that was stored in this run may be referred to.
      const path = pathOfPicture(stored ?? '');
      const target = path && !attachments.pictures.has(path) ? '' : (stored ?? '');
      const title = node.type === 'image' ? node.title : '';
      return [[startOf(node), endOf(node), imageOf(node.alt ?? '', target, title)]];
    }
    if (!includingFile || node.type !== 'link' || isRemote(node.url) || /^([#/~]|$)/.test(node.url)) return [];
    return [linkAddressEdit(node, withForwardSlashes(relative(dirname(includingFile), join(dirname(file), node.url))))];
  });
  return applyEdits(text, edits);
}

/**
 * The body of a Markdown file that was written for Learn, MkDocs, Docusaurus or Jekyll, as GitHub's Markdown that needs
 * no other file: admonitions are alerts, included files are in it, and its own pictures are in `attachments`.
 * `prepare` is applied first, to the body and to each included file. Text that nests too deeply throws an error.
 */
export function normaliseMarkdown(
  body: string,
  file: string,
  attachments: Attachments,
  prepare = (text: string, _file: string): string => text,
): string {
  let fileCount = 0;
  let size = 0;
  function countAgainstLimits(text: string): string {
    size += text.length;
    fileCount++;
    if (fileCount > MAX_INCLUDES || size > LARGEST_TEXT_FILE) {
      throw new Error(`a file may include ${MAX_INCLUDES} others, and 4 MB in all`);
    }
    return text;
  }
  /** `includeChain` starts with the file of `text`, followed by the files that include it, the nearest first. */
  function normalised(text: string, includeChain: string[]): string {
    const [currentFile = file, includingFile] = includeChain;
    const translated = asGitHubMarkdown(prepare(text, currentFile), {
      code: (address) => attachments.include(address, currentFile, countAgainstLimits) ?? '',
      markdown: (address) =>
        attachments.include(address, currentFile, (included, path) => {
          if (includeChain.includes(path)) throw new Error('it includes itself');
          return normalised(splitFrontMatter(countAgainstLimits(included)).body, [path, ...includeChain]).trim();
        }) ?? '',
    });
    return withAttachments(withoutLayoutHtml(translated), currentFile, attachments, includingFile);
  }
  return normalised(body, [realPath(file)]);
}
