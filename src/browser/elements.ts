/** Strings become text, never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...(children.filter(Boolean) as Node[]));
  return element;
}

export const all = <Found extends HTMLElement = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found[] => [...within.querySelectorAll<Found>(selector)];

export const byId = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;

export const ROOT = document.documentElement.dataset.root ?? '';
/** The way to the styles and scripts, which an earlier release shares with the newest. */
export const SHARED = document.documentElement.dataset.shared ?? ROOT;

/** The arrow keys lead from a field through the links of its results, and back. */
export function walkWithArrows(field: HTMLElement, results: HTMLElement): void {
  function walk(event: KeyboardEvent): void {
    const step = +(event.key === 'ArrowDown') - +(event.key === 'ArrowUp');
    if (!step || event.isComposing) return;
    const stops = [field, ...results.querySelectorAll('a')];
    stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
    event.preventDefault();
  }
  field.onkeydown = walk;
  results.onkeydown = walk;
}
