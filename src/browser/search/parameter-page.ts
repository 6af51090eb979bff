import { fold } from '../../../generator/core/model/names.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { commonParameterUrl } from '../../../generator/core/query/hit.ts';
import { explainNoMatch } from '../../../generator/core/query/no-match.ts';
import { findRows } from '../../../generator/core/query/parameter-search.ts';
import { platformMarkOf } from '../../../generator/core/query/platforms.ts';
import { cellReader, HEADINGS, rowUrl, sortKeys, toCsv } from '../../../generator/core/query/rows.ts';
import { type Column, type SearchIndex, valueAt } from '../../../generator/core/query/search-index.ts';
import { type Advice, findMistake, isPiping, parseTerms } from '../../../generator/core/query/terms.ts';
import { byId, create, walkWithArrows } from '../elements.ts';
import { keepState, keptState, saveChoices, savedChoice } from '../view-state.ts';
import { offerTypes, showChoices, withChoice } from './query-controls.ts';
import { createRowWindow } from './row-window.ts';
import { LOAD_FAILED, loadBinder, loadIndex } from './search-data.ts';

// Advice, the drop-down lists and the URL are only updated when typing pauses for this long.
const PAUSE_MS = 120;
const ROWS_MEASURED = 60;

// Column widths are estimated from the number of characters.
const WIDEST_COLUMNS: Record<string, number> = { Module: 40, Values: 16 };
const WIDEST_OTHER_COLUMN = 24;
const PADDING_CHARACTERS = 2;
/** search.css sets this many columns, from the left, in a monospace font. */
const MONOSPACE_COLUMNS = 3;
const REM_PER_CHARACTER = { monospace: 0.5, proportional: 0.43 };

function tableRow(index: SearchIndex, row: number, [name, ...cells]: string[]): HTMLElement {
  const [, ...aliases] = valueAt(index.spellings, row);
  const { dynamic, where } = valueAt(index.traits, row);
  const platform = platformMarkOf(where);
  const notes = [
    ...(platform ? [`(${platform})`] : []),
    ...aliases.map((alias) => `-${alias}`),
    dynamic && '(dynamic)',
  ].join(' ');
  const link = create('a', { href: rowUrl(index, row) }, `-${name}`);
  return create(
    'tr',
    {},
    create('td', { title: `-${name} ${notes}` }, link, notes && create('small', {}, ` ${notes}`)),
    ...cells.map((text) => create('td', { title: text }, text)),
  );
}

/** Sets each column's width from the longest text in a sample of rows, up to a limit. Cells do not wrap. */
function fitColumns(headers: HTMLElement[], samples: string[][]): void {
  const widths = HEADINGS.map((heading, index) => {
    const longest = Math.max(heading.length, ...samples.map((cells) => cells[index]?.length ?? 0));
    const characters = Math.min(longest, WIDEST_COLUMNS[heading] ?? WIDEST_OTHER_COLUMN) + PADDING_CHARACTERS;
    return characters * (index < MONOSPACE_COLUMNS ? REM_PER_CHARACTER.monospace : REM_PER_CHARACTER.proportional);
  });
  for (const [index, header] of headers.entries()) header.style.width = `${widths[index]}rem`;
}

function download(csv: string): void {
  const href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  create('a', { href, download: 'parameters.csv' }).click();
}

export async function startParameterPage(form: HTMLFormElement): Promise<void> {
  const field: HTMLInputElement = form.q;
  const status = byId('status');
  const results = byId('results');
  const exportButton = byId<HTMLButtonElement>('export');
  field.value ||= savedChoice('q');
  form.onsubmit = () => false;
  status.textContent = 'Loading…';
  const loaded = await loadIndex();
  if (!loaded) return status.replaceChildren(LOAD_FAILED);

  const { index } = loaded;
  const headers = [...document.querySelectorAll('th')];
  const setRows = createRowWindow(results);
  // The heading of the sorted column in lower case, with a minus in front if the order is descending.
  let sort = '';
  let keys: Column<number> | undefined;

  function setSort(wanted: string): void {
    const descending = wanted[0] === '-';
    const column = HEADINGS.findIndex((heading) => fold(heading) === wanted.replace(/^-/, ''));
    const heading = HEADINGS[column];
    sort = heading ? wanted : '';
    keys = heading && sortKeys(index, heading, descending);
    for (const [index, header] of headers.entries()) {
      const direction = descending ? 'descending' : 'ascending';
      header.ariaSort = index === column ? direction : null;
    }
  }

  function advise({ message, fixes, commonParameter }: Advice): void {
    const buttons = fixes.map(({ label, query }) => {
      const button = create('button', { type: 'button' }, label);
      button.onclick = () => {
        field.value = query;
        field.focus();
        update();
      };
      return button;
    });
    const row = commonParameter
      ? [create('a', { href: commonParameterUrl(commonParameter) }, `Open -${commonParameter}`)]
      : [];
    status.replaceChildren(create('strong', {}, message), ...[...row, ...buttons].flatMap((control) => [' ', control]));
  }

  let pause: ReturnType<typeof setTimeout> | undefined;
  function update(isTyping = false): void {
    const terms = parseTerms(field.value);
    if (!index.gradePiped && terms.some(isPiping)) {
      void loadBinder().then((done) => (done ? update() : status.replaceChildren(LOAD_FAILED)));
      return;
    }
    const mistake = findMistake(terms);
    const rows = mistake ? new Uint32Array() : findRows(index, terms, keys);
    const cellsOf = cellReader(index, terms);
    setRows(
      rows.length,
      (position) => tableRow(index, rows[position] as number, cellsOf(rows[position] as number)),
      isTyping,
    );
    fitColumns(headers, Array.from(rows.subarray(0, ROWS_MEASURED), cellsOf));
    if (mistake) advise(mistake);
    else status.textContent = count(rows.length, 'parameter');
    field.ariaInvalid = `${mistake !== undefined}`;
    exportButton.disabled = rows.length === 0;
    exportButton.onclick = () => download(toCsv([HEADINGS, ...Array.from(rows, cellsOf)]));
    const finish = (): void => {
      if (!mistake && rows.length === 0) advise(explainNoMatch(index, terms));
      showChoices(form, terms);
      saveChoices({ q: field.value, sort });
    };
    clearTimeout(pause);
    if (isTyping) pause = setTimeout(finish, PAUSE_MS);
    else finish();
  }

  form.oninput = (event) => {
    const { target } = event;
    if (target !== field) field.value = withChoice(field.value, target as HTMLSelectElement);
    const isTyping = (event as InputEvent).data?.length === 1;
    update(isTyping);
  };
  for (const header of headers) {
    // Ascending, descending, and back to best first.
    header.onclick = () => {
      const name = fold(header.textContent.trim());
      if (sort === name) setSort(`-${name}`);
      else if (sort === `-${name}`) setSort('');
      else setSort(name);
      update();
    };
  }
  walkWithArrows(field, results);
  offerTypes(form.type, index);
  setSort(savedChoice('sort'));
  // The rows must be there before the table can scroll to where the reader left it.
  if (parseTerms(field.value).some(isPiping)) await loadBinder();
  update();
  const viewport = results.closest('section') as HTMLElement;
  viewport.scrollTo(keptState<ScrollToOptions>('table'));
  keepState('table', () => ({ left: viewport.scrollLeft, top: viewport.scrollTop }));
}
