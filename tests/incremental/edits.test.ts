import { describe, expect, test } from 'vitest';
import { createProject } from './session.ts';

const manifest = (name) => `@{ RootModule = '${name}.psm1'; ModuleVersion = '1.0.0' }`;
const help = (name, text) =>
  `---\nModule Name: Rooms\n---\n# ${name}\n\n## SYNOPSIS\n\nOf ${name}.\n\n## DESCRIPTION\n\n${text}\n`;
const example = (code) => `Text.\n\n## EXAMPLES\n\n### Example 1\n\n\`\`\`powershell\n${code}\n\`\`\``;
const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}"/>`;

const ROOMS = `LOG
# Finds rooms.
<#
.SYNOPSIS
Gets a room.
#>
function Get-Room {
    param(
        $Name = 'hall', # The name.
        [ValidateSet('a', 'b')]$Wing
    )
}
function Set-Room {
    <# .SYNOPSIS
    Sets a room. #>
    [CmdletBinding()] param([int]$Size = 3)
    '# no comment'
}
function Open-Room { param($Key) }
function Close-Room { param($Key) }
$script:Hall = [pscustomobject]@{ PSTypeName = 'Rooms.Hall'; Name = '' }
`;

const FILES = {
  'Rooms/Rooms.psd1': manifest('Rooms'),
  'Rooms/Rooms.psm1': ROOMS,
  'Halls/Halls.psd1': manifest('Halls'),
  'Halls/Halls.psm1': 'LOG\nfunction Get-Hall { }',
  'help/Open-Room.md': help('Open-Room', 'Opens.'),
  'help/about_Rooms.md': '# about_Rooms\n\n## Short description\n\nRooms.\n\n## Keys\n\nMetal.\n',
  'guides/start.md': '# Start\n\nUse Get-Room.\n',
  'guides/more.md': '# More\n\nUse Set-Room.\n',
};
const optionsIn = (at) => ({ module: [at('Rooms'), at('Halls')], helpPath: [at('help')], guides: [at('guides')] });

describe.each([
  ['a watch session', { watch: true }],
  ['a cached snapshot', { watch: false }],
])('%s gives the bytes of a fresh snapshot', (_name, mode) => {
  test('after edits to help files and guides, and imports nothing', async () => {
    const { run, edit, tracker } = createProject(FILES, optionsIn, mode);
    expect((await run()).imports).toBe(2);
    expect(await run()).toMatchObject({ unchanged: 2, redone: [] });
    expect(tracker.hasChanged()).toBe(false);
    const redoes = async (changes, ...redone) =>
      expect(await edit(changes)).toMatchObject({ imports: 0, unchanged: 1, redone });

    const rich = '![Plan](plan.svg)\n\n[Keys](about_Rooms.md#keys)\n\n[!INCLUDE [Note](../parts/note.md)]';
    await redoes({ 'help/Open-Room.md': help('Open-Room', rich) }, 'Open-Room');
    await redoes({ 'help/plan.svg': svg(1) }, 'Open-Room');
    await redoes({ 'help/plan.svg': svg(2) }, 'Open-Room');
    await redoes({ 'parts/note.md': 'A note.' }, 'Open-Room');
    await redoes(
      { 'help/about_Rooms.md': FILES['help/about_Rooms.md'].replace('Keys', 'Locks') },
      'Open-Room',
      'about_Rooms',
    );
    await redoes({ 'help/Close-Room.md': help('Close-Room', example('Get-Room -Wing c')) }, 'Close-Room', 'Get-Room');
    await redoes({ 'help/Close-Room.md': null }, 'Close-Room', 'Get-Room');

    const unmatched = await edit({ 'help/Paint-Room.md': help('Paint-Room', 'Paints.') });
    expect(unmatched).toMatchObject({
      imports: 0,
      redone: [],
      snapshot: { unmatchedHelp: [{ file: 'Paint-Room.md' }] },
    });
    const guide = await edit({ 'guides/start.md': '# Start\n\nUse Open-Room.\n' });
    expect([guide.unchanged, guide.redone.length]).toEqual([2, 1]);
  });

  test('after edits to a script, and imports it only if its code has changed', async () => {
    const { run, edit } = createProject(FILES, (at) => ({ module: [at('Rooms')] }), mode);
    await run();
    let code = ROOMS;
    const replace = (...pairs) => {
      for (const [old, next] of pairs) code = code.replace(old, next);
      return edit({ 'Rooms/Rooms.psm1': code });
    };
    expect(await replace(['Gets a room', 'Gets a “room”'])).toMatchObject({ imports: 0, redone: ['Get-Room'] });
    expect(await replace(['The name.', 'Its full name.'])).toMatchObject({ imports: 0, redone: ['Get-Room'] });
    expect((await replace(['Gets a', 'Finds,\nand gets\na'], ['Sets a room.', 'Sets.\n.NOTES\nA note.'])).imports).toBe(
      0,
    );
    expect((await replace(['function Close', '# .SYNOPSIS\n# Closes.\nfunction Close'])).imports).toBe(0);

    expect((await replace(['# no comment', '# still none'])).imports).toBe(1);
    expect((await replace(['# Finds rooms.', '#Requires -Version 5'])).imports).toBe(1);
    expect((await replace(['A note.', '#> <# A note. #> [Alias("sr")] <#'])).imports).toBe(1);
    expect((await replace(['function Open', '# function Open'])).imports).toBe(1);
  });
});
