import { builtOnce } from './atlas.ts';
import { fixture } from './files.ts';

/** What the first release wrote for some of the fixtures. It must never be written again. */
export const FORMAT_1 = fixture('released/format-1');

/** What the second release wrote for a module with types, and a guide with a picture. The same holds for it. */
export const FORMAT_2 = fixture('released/format-2');

export const releasedSite = (format = 1) =>
  builtOnce(`format-${format}`, ['render', '--content', fixture(`released/format-${format}`)]);
