import { create } from '../elements.ts';

// The height of a row in rem. It must match search.css.
const ROW_HEIGHT = 2;
const SPARE_ROWS = 6;
// Up to this many rows are all put in the page, once typing pauses, for find-in-page, printing and screen readers.
const FEW_ROWS = 500;
const SETTLE_MS = 200;
// Browsers cap the height of an element, Firefox at about 17 million pixels.
const TALLEST = 16e6;
// ARIA counts rows from 1, and row 1 is the header.
const FIRST_ARIA_ROW = 2;

export type RowMaker = (position: number) => HTMLElement;

/**
 * Virtual scrolling: the table holds only the visible rows, between two spacers. Returns a function that sets the
 * rows.
 */
export function createRowWindow(body: HTMLElement): (total: number, makeRow: RowMaker, isTyping: boolean) => void {
  const table = body.parentElement as HTMLElement;
  const viewport = table.parentElement as HTMLElement;
  const height = ROW_HEIGHT * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const rowsInSight = (): number =>
    Math.ceil((Number.parseFloat(getComputedStyle(viewport).maxHeight) || innerHeight) / height);
  let inSight = rowsInSight();
  let total = 0;
  let makeRow: RowMaker;
  // The rows from `first` up to, but not including, `end` are in the DOM.
  let first = 0;
  let end = 0;
  let drawsAllRows = false;
  let settling: ReturnType<typeof setTimeout>;
  const spacer = (): HTMLElement => create('tbody', { ariaHidden: 'true' });
  const above = spacer();
  const below = spacer();
  body.before(above);
  body.after(below);

  const rows = (from: number, to: number): HTMLElement[] =>
    Array.from({ length: to - from }, (_, index) =>
      Object.assign(makeRow(from + index), { ariaRowIndex: from + index + FIRST_ARIA_ROW }),
    );

  function draw(scrolled: number): void {
    const step = Math.min(height, TALLEST / total);
    const top = Math.floor(scrolled / step);
    const to = drawsAllRows ? total : Math.min(total, top + inSight + SPARE_ROWS);
    const from = drawsAllRows ? 0 : Math.max(0, Math.min(top, to) - SPARE_ROWS);
    // Rows that stay visible are not recreated, so that they keep the focus.
    if (from >= end || to <= first) {
      body.replaceChildren();
      first = from;
      end = from;
    }
    for (; first < from; first++) body.firstChild?.remove();
    for (; end > to; end--) body.lastChild?.remove();
    body.prepend(...rows(from, first));
    body.append(...rows(end, to));
    first = from;
    end = to;
    above.style.setProperty('--space', `${from * step}px`);
    below.style.setProperty('--space', `${(total - to) * step}px`);
  }

  viewport.onscroll = () => draw(viewport.scrollTop);
  addEventListener('resize', () => {
    inSight = rowsInSight();
    draw(viewport.scrollTop);
  });
  return (count, maker, isTyping) => {
    total = count;
    makeRow = maker;
    first = 0;
    end = 0;
    drawsAllRows = !isTyping && count <= FEW_ROWS;
    table.ariaRowCount = `${total + 1}`;
    viewport.scrollTop = 0;
    draw(0);
    clearTimeout(settling);
    settling = setTimeout(() => {
      drawsAllRows = total <= FEW_ROWS;
      draw(viewport.scrollTop);
    }, SETTLE_MS);
  };
}
