import { all } from '../elements.ts';

/** Marks the section that is being read in the table of contents. */
export function followContents(): void {
  const links = all<HTMLAnchorElement>('.contents a').map((link) => ({
    link,
    heading: document.getElementById(decodeURIComponent(link.hash.slice(1))),
  }));
  function mark(): void {
    const current = links.findLast(({ heading }) => heading && heading.getBoundingClientRect().top < innerHeight / 4);
    for (const { link } of links) link.ariaCurrent = link === current?.link ? 'location' : null;
  }
  if (links.length > 0) addEventListener('scroll', mark, { passive: true });
}
