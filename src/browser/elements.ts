/** Creates an element. Children that are strings become text, never markup. */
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

/** The relative path from this page to the root of its release. */
export const ROOT = document.documentElement.dataset.root ?? '';
/** The relative path to the styles and scripts, which earlier releases share with the newest. */
export const SHARED = document.documentElement.dataset.shared ?? ROOT;

/** 1 for the down arrow, -1 for the up arrow, and 0 for any other key. */
export function arrowStep({ key }: KeyboardEvent): number {
  if (key === 'ArrowDown') return 1;
  return key === 'ArrowUp' ? -1 : 0;
}

/** Lets the arrow keys move the focus from a field through the links of its results, and back. */
export function walkWithArrows(field: HTMLElement, results: HTMLElement): void {
  function walk(event: KeyboardEvent): void {
    const step = arrowStep(event);
    if (!step || event.isComposing) return;
    const stops = [field, ...results.querySelectorAll('a')];
    stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
    event.preventDefault();
  }
  field.onkeydown = walk;
  results.onkeydown = walk;
}
