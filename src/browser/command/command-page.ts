import type { CommonField, PackedForm } from '../../../generator/views/builder/fields.ts';
import { unpackForm } from '../../../generator/views/builder/fields.ts';
import { byId, create, SHARED } from '../elements.ts';
import { onJump } from '../page/folds.ts';
import { isReturning, keepState, keptState, restorePlaceAfter } from '../view-state.ts';
import type { Builder, BuilderState, startBuilder } from './builder.ts';
import { type ParameterList, startParameterList } from './parameter-list.ts';
import { type Row, rowOf } from './rows.ts';

declare const atlasCommon: CommonField[] | undefined;
declare const atlasBuilder: typeof startBuilder;

const LOAD_FAILED = 'The command builder did not load. Reload the page; if that does not help, build the site again.';

/** Parameters have anchors in lower case, and people write `#-Depth`. */
function lowerParameterFragment(): void {
  const { hash } = location;
  if (!hash.startsWith('#-')) return;
  try {
    const id = decodeURIComponent(hash.slice(1));
    if (!byId(id) && byId(id.toLowerCase())) location.replace(`#${id.toLowerCase()}`);
  } catch {
    // A stray percent sign names no parameter.
  }
}

function loadBuilderFiles(): Promise<unknown> {
  const files = [
    create('link', { rel: 'stylesheet', href: `${SHARED}builder/builder.css` }),
    create('script', { src: `${SHARED}builder/builder.js` }),
  ];
  // The site's own style sheets follow site.css, and must win over the builder's too.
  document.querySelector('link[rel=stylesheet]')?.after(...files);
  return Promise.all(files.map((file) => new Promise((onload, onerror) => Object.assign(file, { onload, onerror }))));
}

/** Adds the ways into the builder. The builder itself loads when the reader takes one, or comes near a row. */
function offerBuilder(data: PackedForm, list: ParameterList, rows: Row[]): void {
  const listElement = byId('each-parameter');
  const kept = keptState<BuilderState>('builder');
  let loading: Promise<Builder | undefined> | undefined;

  async function load(): Promise<Builder | undefined> {
    try {
      await loadBuilderFiles();
    } catch {
      listElement.before(create('p', { className: 'notice', role: 'alert' }, LOAD_FAILED));
      return undefined;
    }
    const started = atlasBuilder(data, list, rows, kept);
    keepState('builder', started.state);
    return started;
  }
  function builder(): Promise<Builder | undefined> {
    loading ??= load();
    return loading;
  }
  const begin = async (): Promise<void> => (await builder())?.begin();
  const button = (label: string, onclick: () => void): HTMLElement =>
    create('button', { type: 'button', className: 'plain', onclick }, label);

  for (const [number, inputs] of Object.entries(data.examples ?? {})) {
    const loadExample = async (): Promise<void> => (await builder())?.loadExample(inputs);
    byId(`example-${number}`).lastElementChild?.append(button('Load into the builder', loadExample));
  }
  byId('parameters').append(button('Build a command', begin));
  for (const event of ['pointerover', 'focusin', 'toggle']) listElement.addEventListener(event, builder, true);
  if (kept) restorePlaceAfter(builder());
  // Rows that open again after Back grow by their fields, which moves what lies below them.
  listElement.addEventListener('toggle', () => isReturning() && restorePlaceAfter(builder()), {
    capture: true,
    once: true,
  });

  function followAddress(): void {
    if (location.hash === '#build-a-command' && !isReturning()) void begin();
  }
  onJump(followAddress);
  // Until the page has loaded, the browser scrolls to the fragment and takes the focus from the field.
  addEventListener('load', followAddress);
}

/** Starts the list of a command's parameters, and offers the builder. */
export function startCommandPage(): void {
  addEventListener('hashchange', lowerParameterFragment);
  lowerParameterFragment();
  const json = document.getElementById('form-data')?.textContent;
  if (!json) return;
  const data: PackedForm = JSON.parse(json);
  const rows = unpackForm(data, typeof atlasCommon === 'undefined' ? [] : atlasCommon).parameters.map(rowOf);
  offerBuilder(data, startParameterList(data, rows), rows);
}
