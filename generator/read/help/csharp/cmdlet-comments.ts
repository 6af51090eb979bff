import type { Example, ExamplePart, HelpLink } from '../../../core/model/help.ts';
import { fold } from '../../../core/model/names.ts';
import { isWebUrl } from '../../../core/model/urls.ts';
import { partsOfFence, splitExample } from '../../../core/prose/example-parts.ts';
import { promptOf } from '../../../core/prose/line-kinds.ts';
import { type Element, elementsAt, textIn } from '../../files/xml-stream.ts';
import type { RawCommand } from '../../pwsh/raw-facts.ts';
import { type CommandHelp, emptyHelp, errorsText, exampleTitle, joinParagraphs } from '../model/command-help.ts';
import { readTypeNotes } from '../model/type-notes.ts';
import {
  codeIn,
  commentOf,
  idOfType,
  proseIn,
  type Renamer,
  withoutAccessors,
  type XmlComments,
} from './xml-comments.ts';

// XmlDoc2CmdletDoc marks what is meant for users with a `type` attribute. Without one, a comment is read as C# means it.

function descendants(element: Element): Element[] {
  return element.children.flatMap((child) => (typeof child === 'string' ? [] : [child, ...descendants(child)]));
}

const marked = (member: Element, type: string): Element[] =>
  descendants(member).filter(({ attributes }) => fold(attributes.type ?? '') === type);

/** An element without the parts that are marked for another place. */
const unmarked = (element: Element): Element => ({
  ...element,
  children: element.children.filter(
    (child) =>
      typeof child === 'string' ||
      !/^(synopsis|description|link|input|output|alertset)$/i.test(child.attributes.type ?? ''),
  ),
});

function exampleOf(example: Element, rename: Renamer): Example {
  const parts: ExamplePart[] = [];
  const hasCode = elementsAt(example, 'code').length > 0;
  let title = example.attributes.title ?? '';
  let waiting: Element['children'] = [];
  function flush(): void {
    const written = { ...example, children: waiting };
    const text = hasCode ? proseIn(written, rename) : codeIn(written);
    if (promptOf(text)?.code !== '')
      for (const part of splitExample(text, hasCode ? 'remarks' : 'example')) parts.push(part);
    waiting = [];
  }
  for (const child of example.children) {
    if (typeof child !== 'string' && child.name === 'title') title = textIn(child);
    else if (typeof child === 'string' || child.name !== 'code') waiting.push(child);
    else {
      flush();
      const language = child.attributes.language ?? child.attributes.lang ?? 'powershell';
      for (const part of partsOfFence(codeIn(child), language)) parts.push(part);
    }
  }
  flush();
  return { title: exampleTitle(title), parts };
}

function linkOf(element: Element, rename: Renamer): HelpLink[] {
  const { cref, href = element.attributes.uri } = element.attributes;
  const label = textIn(element).replace(/\s+/g, ' ').trim();
  if (href && isWebUrl(href)) return [{ target: href, label }];
  const target = cref ? rename(cref) : label;
  return target ? [{ target, label: '' }] : [];
}

/** A cmdlet's help from the comments on its class, and on the properties and fields of that and its base classes. */
export function readCmdletComments(command: RawCommand, comments: XmlComments, rename: Renamer): CommandHelp {
  const classes = (command.classes ?? []).map(([name]) => idOfType(name));
  const prose = (elements: Element[]): string => joinParagraphs(elements.map((one) => proseIn(one, rename)));
  const plain = (member: Element, name: string): string => prose(elementsAt(member, name).map(unmarked));
  const help = emptyHelp('comment');

  for (const [name] of command.parameters) {
    const member = commentOf(
      comments,
      classes.flatMap((one) => [`P:${one}.${name}`, `F:${one}.${name}`]),
    );
    if (!member) continue;
    const written = joinParagraphs([
      withoutAccessors(plain(member, 'summary') || plain(member, 'value')),
      plain(member, 'remarks'),
    ]);
    help.parameters.set(fold(name), { description: prose(marked(member, 'description')) || written });
  }

  // The comment on a base class describes no command.
  const type = commentOf(comments, [`T:${classes[0]}`]);
  if (!type) return help;
  const [summary = '', ...more] = plain(type, 'summary').split('\n\n');
  const synopsis = prose(marked(type, 'synopsis'));
  const errors = elementsAt(type, 'exception').map((error) => ({
    name: error.attributes.cref?.replace(/.*[.:]/, '') ?? '',
    description: proseIn(error, rename),
  }));
  return {
    ...help,
    synopsis: synopsis || summary,
    description:
      prose(marked(type, 'description')) || joinParagraphs([...(synopsis ? [] : more), plain(type, 'remarks')]),
    notes: joinParagraphs([
      ...marked(type, 'alertset').map((list) => proseIn({ ...list, children: [list] }, rename)),
      errorsText(errors),
    ]),
    examples: descendants(type)
      .filter(({ name }) => name === 'example')
      .map((example) => exampleOf(example, rename))
      .filter(({ parts }) => parts.length > 0),
    inputs: readTypeNotes(prose(marked(type, 'input'))),
    outputs: readTypeNotes(prose([...marked(type, 'output'), ...elementsAt(type, 'returns')])),
    links: [...marked(type, 'link'), ...elementsAt(type, 'seealso')].flatMap((link) => linkOf(link, rename)),
  };
}
