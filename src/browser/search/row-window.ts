import { create } from '../elements.ts';

// As search.css has it, in rem.
const ROW_HEIGHT = 2;
const SPARE_ROWS = 6;
// Up to this many rows are all put in the page, once typing pauses, for find-in-page, printing and screen readers.
const FEW_ROWS = 500;
const SETTLE_MS = 200;
// Browsers cap the height of an element, Firefox at about 17 million pixels.
const TALLEST = 16e6;

export type RowMaker = (position: number) => HTMLElement;

/** Lets a table scroll through any number of rows, by holding only those in sight. Returns the way to set its rows. */
export function createRowWindow(body: HTMLElement): (total: number, make: RowMaker, isTyping: boolean) => void {
  const table = body.parentElement as HTMLElement;
  const viewport = table.parentElement as HTMLElement;
  const height = ROW_HEIGHT * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const rowsInSight = (): number =>
    Math.ceil((Number.parseFloat(getComputedStyle(viewport).maxHeight) || innerHeight) / height);
  let inSight = rowsInSight();
  let total = 0;
  let make: RowMaker;
  let [first, end] = [0, 0];
  let whole = false;
  let settling: ReturnType<typeof setTimeout>;
  const space = (): HTMLElement => create('tbody', { ariaHidden: 'true' });
  const [above, below] = [space(), space()];
  body.before(above);
  body.after(below);

  const rows = (from: number, to: number): HTMLElement[] =>
    Array.from({ length: to - from }, (_, at) => Object.assign(make(from + at), { ariaRowIndex: from + at + 2 }));

  function draw(scrolled: number): void {
    const step = Math.min(height, TALLEST / total);
    const top = Math.floor(scrolled / step);
    const to = whole ? total : Math.min(total, top + inSight + SPARE_ROWS);
    const from = whole ? 0 : Math.max(0, Math.min(top, to) - SPARE_ROWS);
    // Rows that stay in sight are left alone, and so is the focus.
    if (from >= end || to <= first) {
      body.replaceChildren();
      first = end = from;
    }
    for (; first < from; first++) body.firstChild?.remove();
    for (; end > to; end--) body.lastChild?.remove();
    body.prepend(...rows(from, first));
    body.append(...rows(end, to));
    [first, end] = [from, to];
    above.style.setProperty('--space', `${from * step}px`);
    below.style.setProperty('--space', `${(total - to) * step}px`);
  }

  viewport.onscroll = () => draw(viewport.scrollTop);
  addEventListener('resize', () => {
    inSight = rowsInSight();
    draw(viewport.scrollTop);
  });
  return (count, maker, isTyping) => {
    [total, make, first, end, whole] = [count, maker, 0, 0, !isTyping && count <= FEW_ROWS];
    table.ariaRowCount = `${total + 1}`;
    viewport.scrollTop = 0;
    draw(0);
    clearTimeout(settling);
    settling = setTimeout(() => {
      whole = total <= FEW_ROWS;
      draw(viewport.scrollTop);
    }, SETTLE_MS);
  };
}
