import { escape as escapeHtml } from 'html-escaper';
import { fold, sameName } from '../../generator/core/model/names.ts';
import { isWebUrl, parameterFragment, relativeUrl } from '../../generator/core/model/urls.ts';
import { decodeUrlPart, parseHelpAddress } from '../../generator/core/prose/help-links.ts';
import type { PageContext, PageLink } from '../../generator/views/catalog.ts';
import { headingId, headingSlugsOf } from './headings.ts';

const WEB_ADDRESS = /\b(?:https?:\/\/|mailto:)[^\s<>"`]+/;
// A name that is part of a path, a variable or a file name is no mention of a command.
const NAME =
  /(?<![\p{L}\p{N}_$\\/.@-])(?:[Aa]bout_[\w.-]*\w|\p{L}+(?:-[\p{L}\p{N}_]+)+(?:\.ps1)?)(?![\p{L}\p{N}_\\/-]|\.\w)/u;
const MENTION = new RegExp(`(${WEB_ADDRESS.source})|${NAME.source}`, 'gu');
const LONGEST_NAME = 200;

export const anchor = (href: string, html: string): string => `<a href="${escapeHtml(href)}">${html}</a>`;

function findPage(name: string, page: PageContext, orAlias: boolean): PageLink | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const { entry, catalog } = page;
  const at = name.lastIndexOf('\\');
  const own = entry?.kind === 'module' ? entry.name : (entry?.module ?? '');
  return catalog.find(name.slice(at + 1), at > 0 ? name.slice(0, at) : own, orAlias);
}

const hrefOf = (found: PageLink | undefined, { url }: PageContext): string | undefined =>
  found && found.url !== url ? relativeUrl(url, found.url) : undefined;

/** The link to the page of a command or topic, unless it has none or it is this page. */
export function hrefOfName(name: string, page: PageContext, orAlias = false): string | undefined {
  return page.entry?.name === name && page.entry.kind !== 'module'
    ? undefined
    : hrefOf(findPage(name, page, orAlias), page);
}

/** Punctuation after an address belongs to the sentence, and so does a bracket that the address did not open. */
function trimAddress(address: string): string {
  let unopened = address.split(')').length - address.split('(').length;
  let end = address.length;
  while (".,;:!?']*".includes(address[end - 1] as string) || (address[end - 1] === ')' && unopened-- > 0)) end--;
  return address.slice(0, end);
}

/** Text as HTML in which web addresses, and the names of commands and topics, are links. */
export function linkMentions(text: string, page: PageContext | undefined): string {
  if (!page || !/[-_:]/.test(text)) return escapeHtml(text);
  let html = '';
  let at = 0;
  for (const { 0: found, 1: address, index } of text.matchAll(MENTION)) {
    const label = address ? trimAddress(address) : found;
    const href = address ? isWebUrl(label) && label : hrefOfName(label, page);
    if (!href) continue;
    html += escapeHtml(text.slice(at, index)) + anchor(href, escapeHtml(label));
    at = index + label.length;
  }
  return html + escapeHtml(text.slice(at));
}

/** Code within a sentence. There a name without a hyphen, such as `Describe`, can be told from a word. */
export function inlineCode(code: string, page: PageContext | undefined): string {
  const found = page && /^\p{Lu}[\p{L}\p{N}.]*$/u.test(code) ? findPage(code, page, false) : undefined;
  const href = page && found?.name === code && hrefOf(found, page);
  const html = href ? anchor(href, escapeHtml(code)) : linkMentions(code, code.includes('://') ? undefined : page);
  return `<code>${html}</code>`;
}

function hrefOfFragment(fragment: string, { entry }: PageContext): string | undefined {
  if (!entry) return undefined;
  if ('parameters' in entry) {
    const parameter = entry.parameters.find(({ name }) => sameName(`-${name}`, fragment));
    if (parameter) return parameterFragment(parameter.name);
    const example = Number(/^example-(\d+)/.exec(fragment)?.[1]);
    if (example >= 1 && example <= entry.examples.length) return `#example-${example}`;
    const { body: description, notes, examples, parameters, parameterSets: syntax } = entry;
    const sections = new Map(Object.entries({ description, notes, examples, parameters, syntax }));
    if (sections.get(fragment)?.length) return `#${fragment}`;
  }
  return headingSlugsOf(entry).has(fragment) ? `#${encodeURIComponent(headingId(fragment))}` : undefined;
}

/** Where a link in help leads; undefined if it is not to be live. */
export function hrefOfAddress(address: string, page: PageContext): string | undefined {
  if (isWebUrl(address)) return address;
  if (address.startsWith('#')) return hrefOfFragment(fold(decodeUrlPart(address.slice(1))), page);
  const target = parseHelpAddress(address);
  if (!target) return undefined;
  const found = findPage(target.module ? `${target.module}\\${target.name}` : target.name, page, false);
  if (found?.url === page.url) return hrefOfFragment(target.fragment, page);
  const href = hrefOf(found, page);
  const hasFragment = target.fragment && found?.kind === 'topic' && sameName(found.module, target.module);
  return href && hasFragment ? `${href}#${encodeURIComponent(headingId(target.fragment))}` : href;
}
