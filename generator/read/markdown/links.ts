import { win32 } from 'node:path';
import { typeDocsUrl } from '../../core/model/dotnet-docs.ts';
import { fold } from '../../core/model/names.ts';
import { isWebUrl } from '../../core/model/urls.ts';
import { decodeUrlPart, formatHelpAddress } from '../../core/prose/help-links.ts';
import type { LinkResolver } from './document.ts';

/** Gives the module whose topic has a heading with this slug, if any does. */
export type HeadingFinder = (topic: string, slug: string) => string | undefined;

/** The address of a file's page on the web, from its front matter. */
export const onlineAddressOf = (fields: Map<string, string>): string | undefined =>
  [fields.get('online version'), fields.get('helpuri')].find((address) => address && isWebUrl(address));

/** The address for Learn's `xref:ID`, which names a command, a topic or a .NET type. */
function addressOfReference(id: string): string {
  const [, module = '', name = ''] = /^(?:(.*)\.)?([^.]+)$/.exec(id) ?? [];
  const isPage = name.includes('-') || /^about_/i.test(name);
  return isPage
    ? formatHelpAddress({ module, name, fragment: '' })
    : (typeDocsUrl(id.replace(/[*?].*/, '')) ?? `xref:${id}`);
}

/** Turns links between files into links between pages, and paths on the file's own web site into absolute URLs. */
export function createLinkResolver(fields: Map<string, string>, findHeading: HeadingFinder): LinkResolver {
  const online = onlineAddressOf(fields);
  return (address) => {
    if (address.startsWith('xref:')) return addressOfReference(decodeUrlPart(address.slice('xref:'.length)));
    if (/^([a-z][\w+.-]*:|#|\/\/|$)/i.test(address)) return address;
    const [path = '', fragment = ''] = address.split('#').map(decodeUrlPart);
    const file = win32.basename(path.replace(/\?.*/, ''));
    if (path.startsWith('/') && !/\.md$/i.test(file)) return (online && URL.parse(address, online)?.href) || address;
    const name = file.replace(/(\.help)?\.(md|markdown|txt|html)$/i, '');
    if (!name || (name === file && !/-|^about_/i.test(name))) return address;
    const module = fragment ? findHeading(name, fold(fragment)) : undefined;
    return formatHelpAddress({ name, module: module ?? '', fragment: module ? fold(fragment) : '' });
  };
}
