import { encodePath } from '../model/site.ts';
import { decodeUrlPart } from './help-links.ts';

// Where a link of a guide leads. Its URL is known only when the site is rendered.

export interface GuideAddress {
  /** A guide by its path, a module by its name, or any other file by its path in the repository. */
  scheme: 'guide' | 'module' | 'repository';
  path: string;
  fragment: string;
}

const addressOf = (scheme: GuideAddress['scheme'], path: string, fragment: string): string =>
  `${scheme}:${encodePath(path)}${fragment && `#${encodePath(fragment)}`}`;

/** `slug` is that of a heading which the guide has, or empty. */
export const guideAddress = (path: string, slug: string): string => addressOf('guide', path, slug);
export const moduleAddress = (name: string): string => addressOf('module', name, '');
export const repositoryAddress = (file: string, fragment: string): string => addressOf('repository', file, fragment);

export function parseGuideAddress(address: string): GuideAddress | undefined {
  const [, scheme, path = '', fragment = ''] = /^(guide|module|repository):([^#]*)(?:#(.*))?$/.exec(address) ?? [];
  return scheme
    ? { scheme: scheme as GuideAddress['scheme'], path: decodeUrlPart(path), fragment: decodeUrlPart(fragment) }
    : undefined;
}
