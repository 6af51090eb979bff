type Child = Node | string | false | undefined;

/** Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...(children.filter(Boolean) as Node[]));
  return made;
}

export const byId = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;

export const ROOT = document.documentElement.dataset.root ?? '';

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
