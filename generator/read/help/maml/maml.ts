import type { Example, ExamplePart, HelpLink, TypeNote } from '../../../core/model/help.ts';
import { fold } from '../../../core/model/names.ts';
import { isWebUrl } from '../../../core/model/urls.ts';
import { closesInRemarks, endOfStatement } from '../../../core/powershell/statements.ts';
import { splitExample } from '../../../core/prose/example-parts.ts';
import { promptOf } from '../../../core/prose/line-kinds.ts';
import { dedent, isBlank, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { checkSize, LARGEST_MAML_FILE } from '../../files/text-file.ts';
import { elementsAt, streamElements, textIn, type XmlElement } from '../../files/xml-stream.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';
import { withAlerts } from '../../markdown/plain-text.ts';
import {
  type CommandHelp,
  emptyHelp,
  errorsText,
  exampleTitle,
  joinParagraphs,
  namedList,
} from '../model/command-help.ts';
import { parameterHelpOf } from '../model/parameter-help.ts';
import { separateSynopsis } from '../model/synopsis.ts';
import { withoutTemplates } from '../model/templates.ts';
import { typeNotesOf } from '../model/type-notes.ts';
import { restoreLineBreaks } from './line-breaks.ts';

export interface MamlFile {
  /** By folded name. If reading failed, only the commands before the `fault`. */
  commands: Map<string, CommandHelp>;
  fault?: unknown;
}

// In V8, a substring keeps the whole of its source in memory. A copy does not.
const copyString = (text: string): string => Buffer.from(text).toString();

// PlatyPS writes U+0080 to force an empty line.
const cleanText = (text: string): string => text.replaceAll('\u0080', '');

const textAt = (parent: XmlElement, ...path: string[]): string =>
  copyString(
    cleanText(
      elementsAt(parent, ...path)
        .slice(0, 1)
        .map(textIn)
        .join(''),
    ).trim(),
  );

/** The first line follows the tag, so it lacks the indentation of the XML around it. */
function paragraphOf(text: string): string {
  if (!text.includes('\n')) return text.trim();
  const [first = '', ...rest] = linesOf(text);
  return withoutBlankEnds([first.trim(), ...dedent(rest)]).join('\n');
}

function paragraphsIn(element: XmlElement): string[] {
  if (element.name === 'para' && element.attributes['xml:space'] === 'preserve') {
    // `cmdlet-atlas export` sets xml:space on text that is indented on purpose, and on code and output in remarks.
    const text = cleanText(textIn(element)).trimEnd();
    const { language } = element.attributes;
    return [language ? `~~~${language}\n${text}\n~~~` : text];
  }
  const isLeaf = element.name === 'para' || element.children.every((child) => typeof child === 'string');
  if (isLeaf) return [paragraphOf(cleanText(textIn(element)))];
  const inner = element.children.flatMap((child) =>
    typeof child === 'string' ? paragraphOf(cleanText(child)) : paragraphsIn(child),
  );
  return element.name === 'listitem' ? [`- ${joinParagraphs(inner).replaceAll('\n', '\n  ')}`] : inner;
}

const blocksAt = (parent: XmlElement, ...path: string[]): string[] =>
  restoreLineBreaks(
    elementsAt(parent, ...path)
      .flatMap(paragraphsIn)
      .filter(Boolean),
  ).map((block) => copyString(withAlerts(block)));

const proseAt = (parent: XmlElement, ...path: string[]): string => joinParagraphs(blocksAt(parent, ...path));

function exampleParts(example: XmlElement): ExamplePart[] {
  const written = linesOf(copyString(cleanText(elementsAt(example, 'code').map(textIn).join('\n'))));
  const lines = dedent(withoutBlankEnds(written));
  const introduction = proseAt(example, 'introduction');
  const remarks = proseAt(example, 'remarks');
  const code = lines.join('\n');
  // Current PlatyPS puts all of an example in its introduction.
  if (isBlank(code)) return splitExample(joinParagraphs([introduction, remarks]), remarks ? 'remarks' : 'example');
  // Older tools put the prompt in the introduction, and all but the code's first line in the remarks.
  const isPrompt = promptOf(introduction)?.code === '';
  const isCutShort =
    lines.length === 1 ? endOfStatement(lines, 0) === undefined : closesInRemarks(lines, linesOf(remarks));
  return [
    ...(isPrompt ? [] : splitExample(introduction, 'remarks')),
    ...(isCutShort
      ? splitExample([code, remarks].join(lines.length === 1 ? '\n' : '\n\n'), 'example')
      : [...splitExample(code, 'code'), ...splitExample(remarks, 'remarks')]),
  ];
}

const examplesOf = (command: XmlElement): Example[] =>
  elementsAt(command, 'examples', 'example')
    .map((example) => ({ title: exampleTitle(textAt(example, 'title')), parts: exampleParts(example) }))
    .filter(({ parts }) => parts.length > 0);

const typesAt = (command: XmlElement, ...path: string[]): TypeNote[] =>
  elementsAt(command, ...path).flatMap((item) =>
    typeNotesOf(
      withoutPlaceholders(proseAt(item, 'type', 'name')),
      joinParagraphs([proseAt(item, 'type', 'description'), proseAt(item, 'description')]),
    ),
  );

function linksOf(command: XmlElement): HelpLink[] {
  const links = elementsAt(command, 'relatedlinks', 'navigationlink').map((link): HelpLink => {
    const [label, target] = [textAt(link, 'linktext').replace(/:$/, ''), textAt(link, 'uri')];
    if (isWebUrl(target)) return { target, label: label.includes(target) ? '' : label };
    return { target: label || target, label: '' };
  });
  return links.filter(({ target }) => target);
}

function attributeOf({ attributes }: XmlElement, name: string): string[] {
  const key = name in attributes ? name : Object.keys(attributes).find((written) => fold(written) === fold(name));
  return key ? [attributes[key] as string] : [];
}

/** A list of the possible values that have a description. The code provides the other values. */
const describedValuesOf = (parameter: XmlElement): string =>
  namedList(
    elementsAt(parameter, 'possiblevalues', 'possiblevalue')
      .map((value) => ({ name: textAt(value, 'value'), description: proseAt(value, 'description') }))
      .filter(({ description }) => description),
  );

const errorsOf = (command: XmlElement): string =>
  errorsText(
    ['terminatingerror', 'nonterminatingerror']
      .flatMap((kind) => elementsAt(command, `${kind}s`, kind))
      .map((error) => ({
        name: textAt(error, 'type', 'name') || textAt(error, 'errorid'),
        description: joinParagraphs([proseAt(error, 'description'), proseAt(error, 'recommendedaction')]),
      })),
  );

function parametersOf(command: XmlElement): CommandHelp['parameters'] {
  const inSyntax = new Set(elementsAt(command, 'syntax', 'syntaxitem', 'parameter'));
  const mentions = [...elementsAt(command, 'parameters', 'parameter'), ...inSyntax];
  const parameters: CommandHelp['parameters'] = new Map();
  for (const [key, mentionsOfName] of Map.groupBy(mentions, (mention) => fold(textAt(mention, 'name')))) {
    const first = mentionsOfName[0] as XmlElement;
    if (!key || key === 'commonparameters') continue;
    const stated = (name: string): string[] => mentionsOfName.flatMap((mention) => attributeOf(mention, name));
    const description = mentionsOfName.reduce((found, mention) => found || proseAt(mention, 'description'), '');
    const values = mentionsOfName.reduce((found, mention) => found || describedValuesOf(mention), '');
    const help = parameterHelpOf(textAt(first, 'name'), joinParagraphs([description, values]), {
      type: textAt(first, 'type', 'name') || textAt(first, 'parametervalue'),
      required: stated('required'),
      position: stated('position'),
      // Under syntax, current PlatyPS writes "false" whatever the parameter takes.
      pipeline: mentionsOfName.flatMap((mention) =>
        attributeOf(mention, 'pipelineInput').filter((value) => value !== 'false' || !inSyntax.has(mention)),
      ),
      wildcards: stated('globbing')[0],
      default: textAt(first, 'defaultvalue'),
    });
    parameters.set(key, help);
  }
  return parameters;
}

const helpOf = (command: XmlElement): CommandHelp =>
  withoutTemplates({
    ...emptyHelp('maml'),
    ...separateSynopsis(blocksAt(command, 'details', 'description')),
    description: proseAt(command, 'description'),
    notes: joinParagraphs([proseAt(command, 'alertset'), errorsOf(command)]),
    parameters: parametersOf(command),
    examples: examplesOf(command),
    inputs: typesAt(command, 'inputtypes', 'inputtype'),
    outputs: typesAt(command, 'returnvalues', 'returnvalue'),
    links: linksOf(command),
  });

/** Reads a MAML file in a single pass. An error is returned as the `fault`, never thrown. */
export async function readMaml(file: string): Promise<MamlFile> {
  const commands: MamlFile['commands'] = new Map();
  try {
    checkSize(file, LARGEST_MAML_FILE);
    await streamElements(file, 'command', (command) => {
      const name = fold(textAt(command, 'details', 'name'));
      if (name && !commands.has(name)) commands.set(name, helpOf(command));
    });
  } catch (fault) {
    return { commands, fault };
  }
  return { commands };
}
