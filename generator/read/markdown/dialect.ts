/** How a Markdown file is to be read. It comes from the site's config, never from the file's content. */
export interface Dialect {
  /**
   * The tool that the file was written for. With `none` and `help` the tool is unknown, so the file is GitHub's
   * Markdown with whatever is unmistakable in the other dialects, such as `!!! warning`.
   */
  site: 'none' | 'mkdocs' | 'docusaurus' | 'docfx' | 'jekyll' | 'help';
  /** The names under `markdown_extensions` in mkdocs.yml. */
  extensions?: readonly string[];
  /** The folders in which MkDocs looks for snippets. */
  snippetFolders?: readonly string[];
}

export const NO_SITE: Dialect = { site: 'none' };
export const HELP: Dialect = { site: 'help' };

/** Docusaurus reads every page as MDX, whatever its name ends in. */
export const isMdx = (file: string, { site }: Dialect): boolean => site === 'docusaurus' || /\.mdx$/i.test(file);

/** GitHub Pages runs Jekyll on a folder that has no config. */
export const hasLiquid = ({ site }: Dialect): boolean => site === 'jekyll' || site === 'none';

/** The extensions that `extra` and `pymdownx.extra` turn on, of those that matter here. */
const IN_EXTRA = ['abbr', 'attr_list', 'def_list'];

export function hasExtension({ extensions = [] }: Dialect, name: string): boolean {
  const names = extensions.map((extension) => extension.replace(/^markdown\.extensions\./, ''));
  return names.includes(name) || (IN_EXTRA.includes(name) && names.some((other) => /(^|\.)extra$/.test(other)));
}
