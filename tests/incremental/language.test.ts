import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readEntry } from '../../generator/content/content-folder.ts';
import { createProject } from './session.ts';

const help = (name, locale = '') => `---\nModule Name: Rooms\n${locale}\n---\n# ${name}\n\n## SYNOPSIS\n\nText.\n`;

test('an entry has the language of its help file, not of the culture that was asked for', async () => {
  const files = {
    'Rooms/Rooms.psm1': 'function Get-Room { }; function Set-Room { }; function Open-Room { }',
    'Rooms/de-DE/about_Rooms.help.txt': 'TOPIC\n    about_Rooms\n\nSHORT DESCRIPTION\n    Zimmer.\n',
    'help/de-de/Get-Room.md': help('Get-Room'),
    'help/Set-Room.md': help('Set-Room', 'Locale: fr-FR'),
    'help/en-US/Open-Room.md': help('Open-Room'),
  };
  const { root, run } = createProject(files, (at) => ({
    module: [at('Rooms')],
    helpPath: [at('help')],
    culture: 'de-DE',
  }));
  const { snapshot } = await run();
  const entries = snapshot.modules[0].files.map((file) => readEntry(join(root, 'content'), file));
  expect(Object.fromEntries(entries.map(({ name, language }) => [name, language]))).toEqual({
    'Get-Room': 'de-DE',
    'Set-Room': 'fr-FR',
    about_Rooms: 'de-DE',
  });
});
