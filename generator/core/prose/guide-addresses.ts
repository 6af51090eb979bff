import { encodePath } from '../model/site.ts';
import { decodeUrlPart } from './help-links.ts';

// A guide's links are stored as addresses such as `guide:setup#linux`, since URLs are known only when the site is rendered.

export interface GuideAddress {
  /** A guide by its path, a module by its name, or any other file by its path in the repository. */
  scheme: 'guide' | 'module' | 'repository';
  path: string;
  fragment: string;
}

const formatAddress = (scheme: GuideAddress['scheme'], path: string, fragment: string): string =>
  `${scheme}:${encodePath(path)}${fragment && `#${encodePath(fragment)}`}`;

/** `slug` names a heading of the guide, or is empty. */
export const guideAddress = (path: string, slug: string): string => formatAddress('guide', path, slug);
export const moduleAddress = (name: string): string => formatAddress('module', name, '');
export const repositoryAddress = (file: string, fragment: string): string =>
  formatAddress('repository', file, fragment);

export function parseGuideAddress(address: string): GuideAddress | undefined {
  const [, scheme, path = '', fragment = ''] = /^(guide|module|repository):([^#]*)(?:#(.*))?$/.exec(address) ?? [];
  return scheme
    ? { scheme: scheme as GuideAddress['scheme'], path: decodeUrlPart(path), fragment: decodeUrlPart(fragment) }
    : undefined;
}
