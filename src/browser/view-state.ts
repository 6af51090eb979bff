import { all } from './elements.ts';

function replaceEntry(state: unknown, address?: URL): void {
  // Safari throws when the history changes too often; the page itself is still right.
  try {
    history.replaceState(state, '', address);
  } catch {}
}

/** The reader's choices are kept in the URL's query, so that they survive a reload and can be shared. */
export const savedChoice = (name: string): string => new URLSearchParams(location.search).get(name) ?? '';

/** An empty value stands for the default, and is left out. */
export function saveChoices(choices: Record<string, string>): void {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(choices)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  if (address.href !== location.href) replaceEntry(history.state, address);
}

// What is no part of an address is kept in `history.state`, which the browser returns after Back and after a reload.

type State = Record<string, unknown>;

interface Place {
  /** The keys of the open `details` elements. */
  open: string[];
  scroll: number;
}

interface PageState {
  stateOnArrival: State;
  readers: Map<string, () => unknown>;
  returnListeners: (() => void)[];
  /** The number of loads that the reader's place waits for. Until they end, the page is too short to be saved. */
  pendingLoads: number;
  hasReaderMoved: boolean;
}

const SAVE_DELAY_MS = 200;
let addressAtClick = '';
let saveTimer: ReturnType<typeof setTimeout> | undefined;

/** Each script that imports this file has a copy of it, so what they share is on `window`. */
const page: PageState = Reflect.get(window, 'atlasPage') ?? {
  stateOnArrival: history.state?.atlas ?? {},
  readers: new Map(),
  returnListeners: [],
  pendingLoads: 0,
  hasReaderMoved: false,
};
Object.assign(window, { atlasPage: page });

/** What `keepState` saved under this name before the reader left or reloaded the page. */
export const keptState = <Value>(name: string): Value | undefined => page.stateOnArrival[name] as Value | undefined;

/** Saves the result of `read`, which must be plain data, whenever the reader has done something. */
export function keepState(name: string, read: () => unknown): void {
  page.readers.set(name, read);
}

/** Whether the reader has just come by Back, Forward or reload. A page must then not jump to its fragment. */
export const isReturning = (): boolean => keptState('place') !== undefined && !page.hasReaderMoved;

/** Calls `listener` after Back or Forward within the page, when the choices in the address may have changed. */
export function onReturn(listener: () => void): void {
  page.returnListeners.push(listener);
}

function saveState(): void {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  // Firefox would restore the position too, by the layout that the page has before its folds are open again.
  history.scrollRestoration = 'manual';
  const atlas = { ...page.stateOnArrival };
  for (const [name, read] of page.readers) atlas[name] = read();
  if (JSON.stringify(atlas) !== JSON.stringify(history.state?.atlas)) replaceEntry({ ...history.state, atlas });
}

/** The `details` elements by their ids. One without an id is known by its number among those that have none. */
function foldsByKey(): [key: string, fold: HTMLDetailsElement][] {
  let unnamed = 0;
  return all<HTMLDetailsElement>('main details').map((fold) => [fold.id || `#${unnamed++}`, fold]);
}

function currentPlace(): Place | undefined {
  if (page.pendingLoads > 0 && isReturning()) return keptState<Place>('place');
  return { open: foldsByKey().flatMap(([key, fold]) => (fold.open ? key : [])), scroll: scrollY };
}

function restorePlace(): void {
  const place = keptState<Place>('place');
  if (!place || page.hasReaderMoved) return;
  const open = new Set(place.open);
  for (const [key, fold] of foldsByKey()) fold.open = open.has(key);
  scrollTo(0, place.scroll);
}

/** For content that arrives late, such as search results: restores the reader's place again once it is there. */
export function restorePlaceAfter(loading: Promise<unknown>): void {
  page.pendingLoads++;
  const restore = (): void => {
    page.pendingLoads--;
    restorePlace();
  };
  loading.then(restore, restore);
}

function followHistory(): void {
  // A link to a fragment also fires `popstate`: with no state, or with the present one if the address stays the same.
  page.stateOnArrival = (location.href !== addressAtClick && history.state?.atlas) || {};
  addressAtClick = '';
  page.hasReaderMoved = false;
  if (!isReturning()) return;
  for (const listener of page.returnListeners) listener();
  restorePlace();
  saveState();
}

/** Restores the open folds and the scroll position, and keeps them from here on. Call it when the page is set up. */
export function keepPlace(): void {
  keepState('place', currentPlace);
  restorePlace();
  // Pictures move the text while they load, and the browser scrolls to the fragment until then.
  restorePlaceAfter(new Promise((resolve) => addEventListener('pageshow', resolve, { once: true })));
  const noteMove = (): void => {
    page.hasReaderMoved = true;
  };
  const saveSoon = (): void => {
    saveTimer ??= setTimeout(saveState, SAVE_DELAY_MS);
  };
  const listen = (events: string[], listener: () => void): void => {
    for (const event of events) addEventListener(event, listener, { capture: true, passive: true });
  };
  listen(['wheel', 'pointerdown', 'keydown'], noteMove);
  listen(['input', 'click', 'toggle', 'scroll', 'hashchange'], saveSoon);
  listen(['click'], () => {
    addressAtClick = location.href;
  });
  listen(['popstate'], followHistory);
  // The last moments at which the state still goes to this entry of the history.
  listen(['click', 'beforeunload'], saveState);
}
