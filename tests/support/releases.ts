import { builtOnce } from './atlas.ts';
import { fixture } from './files.ts';

export const oldRelease = () => builtOnce('old-release', ['snapshot', '--module', fixture('releases/old/Shop')]);

/** The new release of Shop, with its changes since the old one. */
export const releaseSite = async () =>
  builtOnce('new-release', [
    'build',
    '--module',
    fixture('releases/new/Shop'),
    '--since',
    (await oldRelease()).content,
  ]);
