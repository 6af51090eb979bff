import { LONGEST_UNBROKEN } from '../../../generator/core/model/name-breaks.ts';
import { fold, verbAndNoun } from '../../../generator/core/model/names.ts';
import type { Navigation, NavigationItem, NavigationLink } from '../../../generator/core/model/site.ts';
import { isWebUrl } from '../../../generator/core/model/urls.ts';
import { textFilter } from '../../../generator/core/model/wildcard.ts';
import { capitalised } from '../../../generator/core/model/wording.ts';
import { all, create } from '../elements.ts';
import { keepState, keptState } from '../view-state.ts';
import { breakableName } from './breakable-name.ts';

declare const atlasNavigation: Navigation | undefined;

// The browser lays out only the blocks that are in sight, which keeps thousands of links quick.
const LINKS_PER_BLOCK = 50;
const FEWEST_TO_FILTER = 12;
// With more links than a screen holds, only the group of this page is open.
const MOST_SHOWN_OPEN = 36;

// GitHub Pages also serves a page without its extension.
const thisPage = location.href
  .replace(/[?#].*/, '')
  .replace(/\/$/, '/index')
  .replace(/(\.html)?$/, '.html');
// Links are resolved against the sidebar's first link, because the home page of a single module shows this sidebar
// from another folder.
const firstLink = document.querySelector<HTMLAnchorElement>('#sidebar a');
const [folder = '', absoluteFolder = ''] = [firstLink?.getAttribute('href'), firstLink?.href].map((href) =>
  href?.replace(/[^/]*$/, ''),
);

type Group = [heading: string, items: NavigationItem[]];

interface SidebarState {
  filter: string;
  /** For each group. */
  open: boolean[];
  scroll: number;
}

const isGroup = (item: NavigationItem): item is Group => Array.isArray(item[1]);
const sizeOf = (items: NavigationItem[]): number =>
  items.reduce((sum, item) => sum + (isGroup(item) ? sizeOf(item[1]) : 1), 0);

function linkTo([name, file = `${fold(name)}.html`]: NavigationLink, areCommands: boolean): HTMLElement {
  const { verb, noun } = areCommands ? verbAndNoun(name) : { verb: '', noun: name };
  const link = create(
    'a',
    { href: isWebUrl(file) ? file : folder + file },
    verb && create('span', {}, `${verb}-`),
    ...(areCommands && name.length > LONGEST_UNBROKEN ? breakableName(noun) : [noun]),
  );
  if (thisPage === absoluteFolder + file) link.ariaCurrent = 'page';
  return link;
}

/** Splits links into blocks. With `byNoun`, a line separates the commands of different nouns. */
function blocksOf(links: NavigationLink[], byNoun = false): HTMLElement[] {
  const nouns = links.map(([name]) => fold(verbAndNoun(name).noun));
  const elements = links.map((link, index) => {
    const element = linkTo(link, true);
    if (byNoun && index > 0 && nouns[index] !== nouns[index - 1]) element.className = 'apart';
    return element;
  });
  return [...Map.groupBy(elements, (_, index) => Math.floor(index / LINKS_PER_BLOCK)).values()].map((members) => {
    const block = create('div', {}, ...members);
    block.style.setProperty('--links', String(members.length));
    return block;
  });
}

/** Filters the tree. A group whose heading matches keeps all its items. */
const matching = (items: NavigationItem[], matches: (text: string) => boolean): NavigationItem[] =>
  items.flatMap((item): NavigationItem[] => {
    if (matches(item[0])) return [item];
    const inside = isGroup(item) ? matching(item[1], matches) : [];
    return inside.length > 0 ? [[item[0], inside]] : [];
  });

function treeOf(items: NavigationItem[], areCommands: boolean, open: boolean): HTMLElement[] {
  if (areCommands && !items.some(isGroup)) return blocksOf(items as NavigationLink[]);
  return items.map((item) => {
    if (!isGroup(item)) return linkTo(item, areCommands);
    const group = create('details', {}, create('summary', {}, item[0]), ...treeOf(item[1], areCommands, open));
    group.open = open || group.querySelector('[aria-current]') !== null;
    return group;
  });
}

export function startSidebar(): void {
  const sidebar = document.getElementById('sidebar');
  if (!sidebar || typeof atlasNavigation === 'undefined') return;
  const { guides = [], commands, aliases, ...others } = atlasNavigation;
  const aliasesOf = new Map(aliases);
  const size = sizeOf([...guides, ...commands, ...Object.values(others).flat()]);
  const list = create('div');
  const filter = create('input', {
    type: 'search',
    placeholder: 'Filter',
    ariaLabel: 'Filter the sidebar',
    autocomplete: 'off',
  });

  function fill(): void {
    const matchesText = textFilter(filter.value.trim());
    const matches = (name: string): boolean => [name, ...(aliasesOf.get(name) ?? [])].some(matchesText);
    const open = filter.value !== '' || size <= MOST_SHOWN_OPEN;
    const shown = matching(commands, matches);
    list.replaceChildren(
      ...treeOf(matching(guides, matches), false, open),
      ...(commands.some(isGroup) ? treeOf(shown, true, open) : blocksOf(shown as NavigationLink[], true)),
      ...Object.entries(others).flatMap(([kind, links]) => {
        const blocks = blocksOf(links.filter(([name]) => matches(name)));
        return blocks.length > 0 ? [create('p', {}, capitalised(kind)), ...blocks] : [];
      }),
    );
    if (filter.value && !list.firstChild) list.append(create('p', {}, 'Nothing matches'));
  }

  const kept = keptState<SidebarState>('sidebar');
  filter.value = kept?.filter ?? '';
  fill();
  filter.addEventListener('input', fill);
  filter.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter' && filter.value) list.querySelector('a')?.click();
  });
  sidebar.append(...(size >= FEWEST_TO_FILTER ? [filter] : []), list);
  const groups = (): HTMLDetailsElement[] => all<HTMLDetailsElement>('details', list);
  if (kept) for (const [index, group] of groups().entries()) group.open = kept.open[index] === true;
  const current = list.querySelector('[aria-current]');
  // A block has only an estimated height until it is laid out, and long names take several lines.
  const block = current?.parentElement;
  for (const near of [block, block?.previousElementSibling]) near?.classList.add('near');
  if (kept) list.scrollTop = kept.scroll;
  // Not scrollIntoView, which would move the point that the Tab key starts from.
  else if (current) list.scrollTop = current.getBoundingClientRect().top - innerHeight / 2;
  keepState(
    'sidebar',
    (): SidebarState => ({ filter: filter.value, open: groups().map(({ open }) => open), scroll: list.scrollTop }),
  );
}
