import { fold } from '../../../generator/core/model/names.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { explainNoMatch } from '../../../generator/core/query/no-match.ts';
import { findRows } from '../../../generator/core/query/parameter-search.ts';
import { cellReader, HEADINGS, rowUrl, sortKeys, toCsv } from '../../../generator/core/query/rows.ts';
import { type Column, type SearchIndex, valueAt } from '../../../generator/core/query/search-index.ts';
import { type Advice, findMistake, isPiping, parseTerms } from '../../../generator/core/query/terms.ts';
import { byId, create, walkWithArrows } from '../elements.ts';
import { saveChoices, savedChoice } from '../view-state.ts';
import { offerTypes, showChoices, withChoice } from './query-controls.ts';
import { createRowWindow } from './row-window.ts';
import { LOAD_FAILED, loadBinder, loadIndex } from './search-data.ts';

// What is not needed to see the rows waits until typing pauses.
const PAUSE_MS = 120;
const ROWS_MEASURED = 60;

function tableRow(index: SearchIndex, row: number, [name, ...cells]: string[]): HTMLElement {
  const [, ...aliases] = valueAt(index.spellings, row);
  const { dynamic, where } = valueAt(index.traits, row);
  const notes = [
    ...(where?.[1] ? [`(${where[1]})`] : []),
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

/** Rows have one line each, so a column is as wide as the text of some rows needs, up to a limit. */
function fitColumns(headers: HTMLElement[], samples: string[][]): void {
  const widths = HEADINGS.map((heading, at) => {
    const longest = Math.max(heading.length, ...samples.map((cells) => cells[at]?.length ?? 0));
    return (Math.min(longest, heading === 'Module' ? 40 : heading === 'Values' ? 16 : 24) + 2) * (at < 3 ? 0.5 : 0.43);
  });
  for (const [at, header] of headers.entries()) header.style.width = `${widths[at]}rem`;
}

function download(csv: string): void {
  const href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  create('a', { href, download: 'parameters.csv' }).click();
}

export async function startParameterPage(form: HTMLFormElement): Promise<void> {
  const field: HTMLInputElement = form.q;
  const [status, results, exporter] = [byId('status'), byId('results'), byId<HTMLButtonElement>('export')];
  field.value ||= savedChoice('q');
  form.onsubmit = () => false;
  status.textContent = 'Loading…';
  const loaded = await loadIndex();
  if (!loaded) return status.replaceChildren(LOAD_FAILED);

  const { index } = loaded;
  const headers = [...document.querySelectorAll('th')];
  const setRows = createRowWindow(results);
  // A heading in lower case, after a minus when descending.
  let sort = '';
  let keys: Column<number> | undefined;

  function setSort(wanted: string): void {
    const descending = wanted[0] === '-';
    const column = HEADINGS.findIndex((heading) => fold(heading) === wanted.slice(+descending));
    const heading = HEADINGS[column];
    sort = heading ? wanted : '';
    keys = heading && sortKeys(index, heading, descending);
    for (const [at, header] of headers.entries()) {
      header.ariaSort = at === column ? `${descending ? 'de' : 'a'}scending` : null;
    }
  }

  function advise({ message, fixes }: Advice): void {
    const buttons = fixes.map(({ label, query }) => {
      const button = create('button', { type: 'button' }, label);
      button.onclick = () => {
        field.value = query;
        field.focus();
        update();
      };
      return button;
    });
    status.replaceChildren(create('strong', {}, message), ...buttons.flatMap((button) => [' ', button]));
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
    exporter.disabled = rows.length === 0;
    exporter.onclick = () => download(toCsv([HEADINGS, ...Array.from(rows, cellsOf)]));
    const finish = (): void => {
      if (!mistake && rows.length === 0) advise(explainNoMatch(index, terms, `${form.dataset.common}`.split(' ')));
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
    update((event as InputEvent).data?.length === 1);
  };
  for (const header of headers) {
    // Ascending, descending, and back to best first.
    header.onclick = () => {
      const name = fold(header.textContent.trim());
      setSort(sort === name ? `-${name}` : sort === `-${name}` ? '' : name);
      update();
    };
  }
  walkWithArrows(field, results);
  offerTypes(form.type, index);
  setSort(savedChoice('sort'));
  update();
}
