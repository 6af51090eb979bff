import { fold, verbAndNoun } from '../../../generator/core/model/names.ts';
import type { Navigation, NavigationLink } from '../../../generator/core/model/site.ts';
import { textFilter } from '../../../generator/core/model/wildcard.ts';
import { create } from '../elements.ts';

declare const atlasNavigation: Navigation | undefined;

// The browser lays out only the blocks that are in sight, which keeps thousands of links quick.
const LINKS_PER_BLOCK = 50;
const FEWEST_TO_FILTER = 12;

// GitHub Pages also serves a page without its extension.
const thisPage = location.href.replace(/[?#].*/, '').replace(/(\.html)?$/, '.html');
// The home page of one module has its sidebar too, and stands in another folder.
const folder =
  document
    .querySelector('#sidebar a')
    ?.getAttribute('href')
    ?.replace(/[^/]*$/, '') ?? '';

function linkTo([name, file = `${fold(name)}.html`]: NavigationLink): HTMLElement {
  const { verb, noun } = verbAndNoun(name);
  const link = create(
    'a',
    { href: folder + file, title: name },
    ...(verb ? [create('span', {}, `${verb}-`)] : []),
    noun,
  );
  if (!folder && thisPage.endsWith(`/${file}`)) link.ariaCurrent = 'page';
  return link;
}

function blocksOf(links: NavigationLink[]): HTMLElement[] {
  return [...Map.groupBy(links, (_, index) => Math.floor(index / LINKS_PER_BLOCK)).values()].map((members) => {
    const block = create('div', {}, ...members.map(linkTo));
    block.style.setProperty('--links', String(members.length));
    return block;
  });
}

export function startSidebar(): void {
  const sidebar = document.getElementById('sidebar');
  if (!sidebar || typeof atlasNavigation === 'undefined') return;
  const { commands, topics } = atlasNavigation;
  const list = create('div');
  const filter = create('input', { type: 'search', placeholder: 'Filter', ariaLabel: 'Filter the sidebar' });

  function fill(): void {
    const matches = textFilter(filter.value.trim());
    const [shownCommands = [], shownTopics = []] = [commands, topics].map((links) =>
      blocksOf(links.filter(([name]) => matches(name))),
    );
    list.replaceChildren(
      ...shownCommands,
      ...(shownTopics.length > 0 ? [create('p', {}, 'Topics')] : []),
      ...shownTopics,
    );
    if (filter.value && !list.firstChild) list.append(create('p', {}, 'Nothing matches'));
  }

  fill();
  filter.addEventListener('input', fill);
  filter.addEventListener('keydown', ({ key }) => key === 'Enter' && filter.value && list.querySelector('a')?.click());
  sidebar.append(...(commands.length + topics.length >= FEWEST_TO_FILTER ? [filter] : []), list);
  const current = list.querySelector('[aria-current]');
  // Not scrollIntoView, which would move the point that the Tab key starts from.
  if (current) list.scrollTop = current.getBoundingClientRect().top - innerHeight / 2;
}
