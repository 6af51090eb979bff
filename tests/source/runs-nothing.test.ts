import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inertText, unmasked } from '../../generator/core/powershell/inert-text.ts';
import { built, pwsh } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

/** Code that proves that it has run, by creating a file that is named after the place where the code stands. */
const mark = (place) => `[IO.File]::WriteAllText("$env:MARKS/${place}", '')`;
const csMark = (place) =>
  `System.IO.File.WriteAllText(System.Environment.GetEnvironmentVariable("MARKS") + "/${place}", "");`;

const ASSEMBLY = `
  public class Start : System.Management.Automation.IModuleAssemblyInitializer { public void OnImport() { ${csMark('assembly')} } }
  public class Compiled { static Compiled() { ${csMark('compiled-static')} } public static string Value = "x"; }
  public class Converter : System.Management.Automation.PSTypeConverter {
    public Converter() { ${csMark('type-converter')} }
    public override bool CanConvertFrom(object value, System.Type type) => false;
    public override bool CanConvertTo(object value, System.Type type) => false;
    public override object ConvertFrom(object value, System.Type type, System.IFormatProvider format, bool anyCase) => null;
    public override object ConvertTo(object value, System.Type type, System.IFormatProvider format, bool anyCase) => null; }
  namespace Forge {
    [System.Flags] public enum Edge { Both = Top | Left, Top = 2, Left = 1 }
    public class Rack : System.Collections.Generic.List<string> { }
    public class Shelf : Rack, System.IEquatable<Shelf> { public bool Equals(Shelf other) => true; } }
  public class TagAttribute : System.Attribute { public TagAttribute() { ${csMark('compiled-attribute')} } }`;

const FILES = {
  'Marks.psd1': `@{ ModuleVersion = '1.0'; RootModule = 'Marks.psm1'; ScriptsToProcess = 'before.ps1'
    NestedModules = 'Nested.psm1', 'Code.dll'; RequiredAssemblies = 'Code.dll'; RequiredModules = './Required.psm1'
    TypesToProcess = 'Types.ps1xml'; FormatsToProcess = 'Format.ps1xml' }`,
  'Types.ps1xml': `<Types><Type><Name>Compiled</Name><TypeConverter><TypeName>Converter</TypeName></TypeConverter>
    <Members><ScriptProperty><Name>Late</Name><GetScriptBlock>${mark('types-file')}</GetScriptBlock></ScriptProperty></Members></Type></Types>`,
  'Format.ps1xml': `<Configuration><ViewDefinitions><View><Name>V</Name><ViewSelectedBy><TypeName>Compiled</TypeName></ViewSelectedBy>
    <WideControl><WideEntries><WideEntry><WideItem><ScriptBlock>${mark('format-file')}</ScriptBlock></WideItem></WideEntry></WideEntries></WideControl></View></ViewDefinitions></Configuration>`,
  // What a parser that supports DSC may load for a configuration and for its Import-DscResource.
  'path/PSDesiredStateConfiguration/PSDesiredStateConfiguration.psm1': mark('configuration'),
  'path/Resource/Resource.psm1': mark('dsc-resource'),
  'native/Broken.dll': 'No assembly.',
  'before.ps1': mark('scripts-to-process'),
  'Nested.psm1': mark('nested'),
  'Required.psm1': mark('required'),
  'Used.psm1': mark('using-module'),
  'part.ps1': mark('dot-sourced'),
  'Marks.psm1': `using module ./Used.psm1
using <# hidden #> assembly ./Code.dll
${mark('root')}
. $PSScriptRoot/part.ps1
Invoke-Expression '${mark('expression').replaceAll("'", "''")}'
class Values : System.Management.Automation.IValidateSetValuesGenerator { [string[]] GetValidValues() { ${mark('generator')}; return 'a' } }
class ValidateOwn : System.Management.Automation.ValidateArgumentsAttribute {
  static ValidateOwn() { ${mark('static-constructor')} }
  ValidateOwn() { ${mark('attribute')} }
  [void] Validate([object]$value, [Management.Automation.EngineIntrinsics]$engine) { }
}
[psobject].Assembly.GetType('System.Management.Automation.TypeAccelerators')::Add('Side', [Forge.Edge])
function Get-Shelf { [OutputType([Forge.Shelf])] param([forge.shelf[]]$Shelf, [Side]$Edge) }
function Get-Marked {
  <#
  .EXAMPLE
  using assembly ./Code.dll
  Get-Marked -Set a -Checked $(${mark('example')})
  #>
  [CmdletBinding()]
  param(
    [ValidateSet([Values])][string]$Set,
    [ValidateOwn()][Tag()]$Own,
    [ValidateScript({ ${mark('validation')} })][ArgumentCompleter({ ${mark('completer')} })]$Checked = $(${mark('default')}),
    [Compiled]$Typed = [Compiled]::Value
  )
  dynamicparam { ${mark('dynamicparam')} }
  end { ${mark('body')} }
}`,
  // PowerShell refuses these, so they are only for the reader.
  'odd/Odd.psd1': `@{ ModuleVersion = '1.0'; RootModule = 'Odd.psm1'; Description = $(${mark('manifest')}) }`,
  'odd/Odd.psm1': `function Get-Odd { param([ValidateSet("$(${mark('argument')})")][Alias([Compiled]::Value)]$A, [Compiled, Code]$B) }
    $null; using module ../Code.dll
    $x = configuration Inline { Import-DscResource -ModuleName Resource }`,
  'Run.ps1': `using module ./Code.dll\n[CmdletBinding()] param($Name) dynamicparam { ${mark('script')} } end { }`,
};

test('--read source leaves no mark from any place in which code can hide, where an import leaves many', async () => {
  const cwd = writeFiles(scratch(), FILES);
  await pwsh('Add-Type -TypeDefinition $args[0] -OutputAssembly $args[1]', ASSEMBLY, join(cwd, 'Code.dll'));
  const run = async (readMode, ...moreFlags) => {
    const MARKS = join(cwd, `marks-${readMode}`);
    mkdirSync(MARKS);
    const result = await built(
      ['snapshot', '--read', readMode, '--content', readMode, '--module', './Marks.psd1', ...moreFlags],
      {
        cwd,
        env: { MARKS, PSModulePath: join(cwd, 'path') },
      },
    );
    return { ...result, marks: readdirSync(MARKS).sort() };
  };

  const source = await run('source', '--module', './odd', '--script', 'Run.ps1');
  expect(source.marks).toEqual([]);
  expect(source.commands.map(({ name }) => name)).toEqual(['Get-Marked', 'Get-Shelf', 'Get-Odd', 'Run.ps1']);
  expect(source.parameter('Get-Marked', 'Own').rules).toEqual([{ kind: 'custom', attribute: 'ValidateOwn' }]);
  expect(source.parameter('Get-Marked', 'Checked')).toMatchObject({
    completer: true,
    default: `$(${mark('default')})`,
    rules: [{ script: mark('validation') }],
  });

  const { marks, command } = await run('import');
  // What the assembly holds is known all the same, from its metadata.
  expect(source.command('Get-Shelf')).toEqual({ ...command('Get-Shelf'), readFromSource: expect.any(String) });
  expect(source.parameter('Get-Shelf', 'Edge').values).toEqual(['Left', 'Top', 'Both']);
  expect(marks).toEqual(
    expect.arrayContaining([
      'assembly',
      'attribute',
      'compiled-attribute',
      'dot-sourced',
      'dynamicparam',
      'expression',
      'generator',
      'nested',
      'required',
      'root',
      'scripts-to-process',
      'static-constructor',
      'type-converter',
      'using-module',
    ]),
  );
});

test.each([
  'using module ./a.dll',
  '# c\r\nUSING  Assembly "a b.dll"; using module @{ ModuleName = "a"\n}',
  'using `\n module a',
  'using <# namespace #> module a',
  '1; using module a',
  '$a = CONFIGURATION b { Import-DscResource c }',
  'configuration "b" { }',
  "'x'configuration b { }",
])('the parser gets no keyword that loads code: %j', (code) => {
  const { text } = inertText(code);
  expect(text).not.toMatch(/using|configuration/i);
  expect(text).toHaveLength(code.length);
});

test('words that only look like those keywords come back unchanged', () => {
  const code = "param([ValidateSet('Using', 'CONFIGURATION')]$Configuration, $Housing = $using:x) # ǥ";
  expect(unmasked(inertText(code).text)).toBe(code);
});
