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

const SAVE_DELAY_MS = 200;
const stateOnArrival: State = history.state?.atlas ?? {};
const readers = new Map<string, () => unknown>();
/** The number of loads that the reader's place waits for. Until they end, the page is too short to be saved. */
let pendingLoads = 0;
let hasReaderMoved = false;
let saveTimer: ReturnType<typeof setTimeout> | undefined;

/** What `keepState` saved under this name before the reader left or reloaded the page. */
export const keptState = <Value>(name: string): Value | undefined => stateOnArrival[name] as Value | undefined;

/** Saves the result of `read`, which must be plain data, whenever the reader has done something. */
export function keepState(name: string, read: () => unknown): void {
  readers.set(name, read);
}

/** Whether the reader came by Back, Forward or reload. A page must then not jump to the fragment of its address. */
export const isReturning = (): boolean => keptState('place') !== undefined;

function saveState(): void {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  const atlas = { ...stateOnArrival };
  for (const [name, read] of readers) atlas[name] = read();
  if (JSON.stringify(atlas) !== JSON.stringify(history.state?.atlas)) replaceEntry({ ...history.state, atlas });
}

/** The `details` elements by their ids. One without an id is known by its number among those that have none. */
function foldsByKey(): [key: string, fold: HTMLDetailsElement][] {
  let unnamed = 0;
  return all<HTMLDetailsElement>('main details').map((fold) => [fold.id || `#${unnamed++}`, fold]);
}

function currentPlace(): Place | undefined {
  if (pendingLoads > 0 && isReturning() && !hasReaderMoved) return keptState<Place>('place');
  return { open: foldsByKey().flatMap(([key, fold]) => (fold.open ? key : [])), scroll: scrollY };
}

function restorePlace(): void {
  const place = keptState<Place>('place');
  if (!place || hasReaderMoved) return;
  const open = new Set(place.open);
  for (const [key, fold] of foldsByKey()) fold.open = open.has(key);
  scrollTo(0, place.scroll);
}

/** For content that arrives late, such as search results: restores the reader's place again once it is there. */
export function restorePlaceAfter(loading: Promise<unknown>): void {
  pendingLoads++;
  const restore = (): void => {
    pendingLoads--;
    restorePlace();
  };
  loading.then(restore, restore);
}

/** Restores the open folds and the scroll position, and keeps them from here on. Call it when the page is set up. */
export function keepPlace(): void {
  keepState('place', currentPlace);
  restorePlace();
  // Pictures move the text while they load, and the browser scrolls to the fragment until then.
  restorePlaceAfter(new Promise((resolve) => addEventListener('pageshow', resolve, { once: true })));
  const noteMove = (): void => {
    hasReaderMoved = true;
  };
  const saveSoon = (): void => {
    saveTimer ??= setTimeout(saveState, SAVE_DELAY_MS);
  };
  const listen = (events: string[], listener: () => void): void => {
    for (const event of events) addEventListener(event, listener, { capture: true, passive: true });
  };
  listen(['wheel', 'pointerdown', 'keydown', 'hashchange'], noteMove);
  listen(['input', 'click', 'toggle', 'scroll', 'hashchange'], saveSoon);
  // The last moments at which the state still goes to this entry of the history.
  listen(['click', 'beforeunload'], saveState);
}
