/**
 * Turns each set of tabs, which arrives as `details` elements, into a tab list with panels. The text of this function
 * is written into the pages that have tabs, so it must use nothing from outside itself.
 */
export function startTabs(): void {
  const chooserOfPanel = new Map<Element, () => void>();

  function upgrade(set: Element): void {
    const folds = [...set.children] as HTMLDetailsElement[];
    const list = Object.assign(document.createElement('div'), { role: 'tablist' });
    const tabs = folds.map((fold, index) => {
      const id = `${fold.getAttribute('name')}-${index + 1}`;
      const summary = fold.firstElementChild as Element;
      const button = Object.assign(document.createElement('button'), { type: 'button', role: 'tab', id: `${id}-tab` });
      const panel = Object.assign(document.createElement('div'), { role: 'tabpanel', id });
      button.setAttribute('aria-controls', id);
      panel.setAttribute('aria-labelledby', button.id);
      // Print shows every panel, each under this title.
      panel.dataset.title = summary.textContent;
      summary.remove();
      button.append(...summary.childNodes);
      panel.append(...fold.childNodes);
      button.onclick = () => choose(index);
      panel.addEventListener('beforematch', () => choose(index));
      chooserOfPanel.set(panel, () => choose(index));
      return { button, panel };
    });

    function choose(chosen: number): void {
      for (const [index, { button, panel }] of tabs.entries()) {
        button.ariaSelected = String(index === chosen);
        button.tabIndex = index === chosen ? 0 : -1;
        if (index === chosen) panel.removeAttribute('hidden');
        else panel.setAttribute('hidden', 'until-found');
      }
    }

    list.onkeydown = (event) => {
      const current = tabs.findIndex(({ button }) => button === event.target);
      const step = getComputedStyle(list).direction === 'rtl' ? -1 : 1;
      const target = { ArrowLeft: current - step, ArrowRight: current + step, Home: 0, End: -1 }[event.key];
      if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const index = (target + tabs.length) % tabs.length;
      choose(index);
      tabs[index]?.button.focus();
    };
    choose(
      Math.max(
        folds.findIndex(({ open }) => open),
        0,
      ),
    );
    list.append(...tabs.map(({ button }) => button));
    set.replaceChildren(list, ...tabs.map(({ panel }) => panel));
  }

  // Not every browser reveals the target of a link by itself.
  function showTarget(): void {
    const id = location.hash.slice(1);
    const target = [...document.querySelectorAll('.prose-tabs [id]')].find(
      (element) => element.id === id || encodeURIComponent(element.id) === id,
    );
    for (let element: Element | null | undefined = target; element; element = element.parentElement)
      chooserOfPanel.get(element)?.();
    target?.scrollIntoView();
  }

  for (const set of document.querySelectorAll('.prose-tabs')) upgrade(set);
  addEventListener('hashchange', showTarget);
  showTarget();
}
