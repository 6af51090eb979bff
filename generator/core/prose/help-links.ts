/** A link from one Markdown help file to another. Whether it has a page is known only when the site is rendered. */
export interface HelpAddress {
  name: string;
  /** Where the page is expected; empty if the link does not say. */
  module: string;
  /** The slug of a heading that this module's topic is known to have; else empty. */
  fragment: string;
}

const encode = (part: string): string =>
  encodeURIComponent(part.toWellFormed()).replaceAll('(', '%28').replaceAll(')', '%29');

/** A URL's part as its author meant it, also if it holds a stray percent sign. */
export function decodeUrlPart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** `help:Name`, or `help:Module/Name#fragment`. */
export const formatHelpAddress = ({ name, module, fragment }: HelpAddress): string =>
  `help:${module && `${encode(module)}/`}${encode(name)}${fragment && `#${encode(fragment)}`}`;

export function parseHelpAddress(address: string): HelpAddress | undefined {
  const [found, module = '', name = '', fragment = ''] = /^help:(?:([^/#]*)\/)?([^/#]+)(?:#(.*))?$/.exec(address) ?? [];
  if (!found) return undefined;
  return { name: decodeUrlPart(name), module: decodeUrlPart(module), fragment: decodeUrlPart(fragment) };
}
