/** The file is left out where it is the name in lower case, with `.html`. */
export type NavigationLink = [name: string, file?: string];

/** What a module's navigation.js holds. */
export interface Navigation {
  commands: NavigationLink[];
  topics: NavigationLink[];
}
