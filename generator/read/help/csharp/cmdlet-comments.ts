import type { Example, ExamplePart, HelpLink } from '../../../core/model/help.ts';
import { fold } from '../../../core/model/names.ts';
import { isWebUrl } from '../../../core/model/urls.ts';
import { partsOfFence, splitExample } from '../../../core/prose/example-parts.ts';
import { promptOf } from '../../../core/prose/line-kinds.ts';
import { elementsAt, textIn, type XmlElement } from '../../files/xml-stream.ts';
import type { RawCommand } from '../../pwsh/raw-facts.ts';
import { type CommandHelp, emptyHelp, errorsText, exampleTitle, joinParagraphs } from '../model/command-help.ts';
import { readTypeNotes } from '../model/type-notes.ts';
import {
  type CrefResolver,
  codeIn,
  commentOf,
  idOfType,
  proseIn,
  withoutAccessors,
  type XmlComments,
} from './xml-comments.ts';

// XmlDoc2CmdletDoc marks the text for users with an attribute, such as `<para type="synopsis">`. A comment without such
// attributes is read by its standard elements: `<summary>`, `<remarks>` and so on.

function descendants(element: XmlElement): XmlElement[] {
  return element.children.flatMap((child) => (typeof child === 'string' ? [] : [child, ...descendants(child)]));
}

const elementsOfType = (member: XmlElement, type: string): XmlElement[] =>
  descendants(member).filter(({ attributes }) => fold(attributes.type ?? '') === type);

/** An element without the children that a `type` attribute assigns to a section of help. */
const withoutTypedChildren = (element: XmlElement): XmlElement => ({
  ...element,
  children: element.children.filter(
    (child) =>
      typeof child === 'string' ||
      !/^(synopsis|description|link|input|output|alertset)$/i.test(child.attributes.type ?? ''),
  ),
});

/** The paragraphs and lists that stand beside the summary, in no element of their own. */
function looseBlocksOf(member: XmlElement): XmlElement {
  const children = withoutTypedChildren(member).children.filter(
    (child) => typeof child !== 'string' && /^(para|p|list|code|description)$/.test(child.name),
  );
  return { ...member, children };
}

function exampleOf(example: XmlElement, resolveCref: CrefResolver): Example {
  const parts: ExamplePart[] = [];
  const hasCode = elementsAt(example, 'code').length > 0;
  let title = example.attributes.title ?? '';
  let pendingText: XmlElement['children'] = [];
  function addPendingText(): void {
    const written = { ...example, children: pendingText };
    const text = hasCode ? proseIn(written, resolveCref) : codeIn(written);
    const isBarePrompt = promptOf(text)?.code === '';
    if (!isBarePrompt) for (const part of splitExample(text, hasCode ? 'remarks' : 'example')) parts.push(part);
    pendingText = [];
  }
  for (const child of example.children) {
    if (typeof child !== 'string' && child.name === 'title') title = textIn(child);
    else if (typeof child === 'string' || child.name !== 'code') pendingText.push(child);
    else {
      addPendingText();
      const language = child.attributes.language ?? child.attributes.lang ?? 'powershell';
      for (const part of partsOfFence(codeIn(child), language)) parts.push(part);
    }
  }
  addPendingText();
  return { title: exampleTitle(title), parts };
}

function linkOf(element: XmlElement, resolveCref: CrefResolver): HelpLink[] {
  const { cref, href = element.attributes.uri } = element.attributes;
  const label = textIn(element).replace(/\s+/g, ' ').trim();
  if (href && isWebUrl(href)) return [{ target: href, label }];
  const target = cref ? resolveCref(cref) : label;
  return target ? [{ target, label: '' }] : [];
}

/** A cmdlet's help from the comments on its class, and on the properties and fields of that and its base classes. */
export function readCmdletComments(command: RawCommand, comments: XmlComments, resolveCref: CrefResolver): CommandHelp {
  const classes = (command.classes ?? []).map(([name]) => idOfType(name));
  const prose = (elements: XmlElement[]): string =>
    joinParagraphs(elements.map((element) => proseIn(element, resolveCref)));
  const standardProse = (member: XmlElement, name: string): string =>
    prose(elementsAt(member, name).map(withoutTypedChildren));
  const help = emptyHelp('comment');

  for (const [name] of command.parameters) {
    const member = commentOf(
      comments,
      classes.flatMap((className) => [`P:${className}.${name}`, `F:${className}.${name}`]),
    );
    if (!member) continue;
    const written = joinParagraphs([
      withoutAccessors(standardProse(member, 'summary') || standardProse(member, 'value')),
      prose([looseBlocksOf(member)]),
      standardProse(member, 'remarks'),
    ]);
    help.parameters.set(fold(name), { description: prose(elementsOfType(member, 'description')) || written });
  }

  // The comment on a base class describes no command.
  const type = commentOf(comments, [`T:${classes[0]}`]);
  if (!type) return help;
  const [summary = '', ...laterParagraphs] = standardProse(type, 'summary').split('\n\n');
  const synopsis = prose(elementsOfType(type, 'synopsis'));
  const errors = elementsAt(type, 'exception').map((error) => ({
    name: error.attributes.cref?.replace(/.*[.:]/, '') ?? '',
    description: proseIn(error, resolveCref),
  }));
  return {
    ...help,
    synopsis: synopsis || summary,
    description:
      prose(elementsOfType(type, 'description')) ||
      joinParagraphs([
        ...(synopsis ? [] : laterParagraphs),
        prose([looseBlocksOf(type)]),
        standardProse(type, 'remarks'),
      ]),
    notes: joinParagraphs([
      ...elementsOfType(type, 'alertset').map((list) => proseIn({ ...list, children: [list] }, resolveCref)),
      errorsText(errors),
    ]),
    examples: descendants(type)
      .filter(({ name }) => name === 'example')
      .map((example) => exampleOf(example, resolveCref))
      .filter(({ parts }) => parts.length > 0),
    inputs: readTypeNotes(prose(elementsOfType(type, 'input'))),
    outputs: readTypeNotes(prose([...elementsOfType(type, 'output'), ...elementsAt(type, 'returns')])),
    links: [...elementsOfType(type, 'link'), ...elementsAt(type, 'seealso')].flatMap((link) =>
      linkOf(link, resolveCref),
    ),
  };
}
