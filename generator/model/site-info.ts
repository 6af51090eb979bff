/** What the owner of a site has said about it. URLs are from the site's root. */
export interface SiteInfo {
  title: string;
  description: string;
  /** The public address, ending in a slash. */
  address?: string;
  logo?: string;
  /** Loaded after the site's own. */
  stylesheets: string[];
  /** Markdown for the home page. */
  introduction: string;
  source?: SourceLinks;
}

export interface SourceLinks {
  /** Holds `{file}`, and may hold `{line}`. */
  pattern: string;
  /** Where each module is in the repository, by its name in lower case; `*` stands for all others. */
  folders: [module: string, folder: string][];
}
