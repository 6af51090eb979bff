import { builtOnce } from './atlas.ts';
import { fixture } from './files.ts';

/** What the first release wrote for some of the fixtures. It must never be written again. */
export const FORMAT_1 = fixture('released/format-1');

export const releasedSite = () => builtOnce('format-1', ['render', '--content', FORMAT_1]);
