import type { PhrasingContent, RootContent } from 'mdast';
import { factsUrl, isWebUrl, twinUrl } from '../../core/model/urls.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { capitalised, code, link, series } from '../../core/model/wording.ts';
import { bullets, formatMarkdown, headingOf, saying } from '../../core/prose/markdown-writer.ts';
import type { Prose } from '../../core/prose/tree.ts';
import { lineText, paragraphOf, phrasesOf, textNode } from '../../core/prose/tree.ts';
import type { ChangeGroup } from '../../views/changes.ts';
import type { CommandView } from '../../views/command.ts';
import type { FactTable } from '../../views/facts.ts';
import type { Tag } from '../../views/marks.ts';
import type { ListedPage, Listing } from '../../views/module.ts';
import type { Notice } from '../../views/notices.ts';
import type { PageView } from '../../views/page.ts';
import type { Fact, ParameterView } from '../../views/parameter.ts';
import type { PipelineSide } from '../../views/pipeline.ts';
import type { HomeView } from '../../views/site.ts';
import type { SyntaxView } from '../../views/syntax.ts';
import type { MemberView, TypeView } from '../../views/type.ts';
import { guideTwin } from './guide-twin.ts';

const hasSiteLink = (node: RootContent): boolean =>
  node.type === 'link' ? !isWebUrl(node.url) : 'children' in node && node.children.some(hasSiteLink);

const withOwnLinks = (nodes: Prose): Prose =>
  nodes.flatMap((node) => {
    if (!('children' in node && hasSiteLink(node))) return node;
    const children = withOwnLinks(node.children);
    if (node.type !== 'link') return { ...node, children } as RootContent;
    // A twin has no ids, so a link within the page is left as its words.
    const [path = ''] = node.url.split('#');
    return path ? ({ ...node, children, url: twinUrl(path) } as RootContent) : children;
  });

export const section = (title: string, body: Prose, depth: 2 | 3 = 2): Prose =>
  body.length > 0 ? [headingOf(depth, [title]), ...body] : [];

const line = (phrases: PhrasingContent[]): Prose => (phrases.length > 0 ? [paragraphOf(phrases)] : []);
const block = (value: string): Prose => [{ type: 'code', lang: 'powershell', value }];
const sentences = (all: Sentence[]): Prose => bullets(all.map((words) => saying(...words)));
const tagged = (tags: Tag[]): string => (tags.length > 0 ? ` (${tags.map(({ text }) => text).join(', ')})` : '');
const told = (notices: Notice[]): Prose => notices.flatMap(({ words }) => saying(...words));

/** "name: what it is". */
export const listed = (name: Sentence, about: PhrasingContent[]): Prose =>
  line([...phrasesOf(name), ...(lineText(about) ? [textNode(': '), ...about] : [])]);

const factItems = (facts: Fact[]): Prose[] =>
  facts.map(([label, lines]) =>
    lines.length === 1 ? saying(`${label}: `, ...lines.flat()) : [...saying(`${label}:`), ...sentences(lines)],
  );

const parameterTwin = ({ name, type, description, marks, facts }: ParameterView): Prose => [
  headingOf(3, [name, ...(type ? [' ', code(type)] : []), tagged(marks)]),
  ...description,
  ...bullets(factItems(facts)),
];

const syntaxTwin = ({ providers, sets }: SyntaxView): Prose => [
  ...(providers.length > 0 ? [headingOf(3, [`In ${series(providers, 'and')}`])] : []),
  ...sets.flatMap((set) => [
    ...(sets.length > 1 ? saying(`${set.label}${set.default ? ' (default)' : ''}${tagged(set.marks)}:`) : []),
    ...block(set.line),
    ...saying('Shortest call: ', code(set.shortest), '.', ...(set.remark.length > 0 ? [' ', ...set.remark] : [])),
  ]),
];

const sideTwin = ({ title, facts, outputs, lines, notes, described }: PipelineSide): Prose =>
  section(
    title,
    [
      ...bullets([
        ...outputs.map(({ type, properties }) =>
          saying(...type, `: ${properties.map(([name, of]) => `${name} (${of})`).join(', ')}`),
        ),
        ...described.map(({ type, description }) => [...saying(...type), ...description]),
        ...factItems(facts),
        ...lines.map((one) => saying(...one.code, one.binds.length > 0 ? ': ' : '', ...one.binds)),
      ]),
      ...notes.flatMap((note) => saying(...note)),
    ],
    3,
  );

const tablesTwin = (tables: FactTable[]): Prose =>
  tables.flatMap(({ text, note = '', facts }) => section(text, [...saying(note), ...bullets(factItems(facts))]));

const changesTwin = (groups: ChangeGroup[], depth: 2 | 3): Prose =>
  groups.flatMap(({ text, modules }) => [
    headingOf(depth, [text]),
    ...modules.flatMap(({ name, commands }) => [
      headingOf(depth === 2 ? 3 : 4, [name]),
      ...sentences(commands.flatMap((one) => one.changes.map((words) => [one.name, ': ', ...words]))),
    ]),
  ]);

const commandTwin = (view: CommandView): Prose => [
  ...line(view.synopsis),
  ...view.preamble,
  ...sentences([...view.byline, ...view.marks.map(({ text }) => [capitalised(text)])]),
  ...saying(...view.helpNote),
  ...told(view.notices),
  ...sentences(view.changes.items.map(({ tag, words }) => [...words, tagged([tag])])),
  ...section('Syntax', [...view.syntax.flatMap(syntaxTwin), ...saying(view.syntaxNote)]),
  ...section('Description', view.description.length > 0 ? view.description : line(view.opening)),
  ...section(
    'Examples',
    view.examples.flatMap(({ number, title, titled, parts }) => [
      headingOf(3, [`Example ${number}${titled ? `: ${lineText(title)}` : ''}`]),
      ...parts,
    ]),
  ),
  ...section('Parameters', [
    ...saying(...view.parametersNote),
    ...[...view.parameters, ...view.helpOnly].flatMap(parameterTwin),
  ]),
  ...section('Pipeline', [...saying(view.pipeline.none), ...view.pipeline.sides.flatMap(sideTwin)]),
  ...section('Notes', view.notes),
  ...section('Guides', sentences(view.guides)),
  ...section('Related', sentences(view.related)),
  ...tablesTwin(view.tables),
];

const memberTwin = ({ name, type, marks, description, facts }: MemberView): Prose => [
  ...saying(...name, ...(type.length > 0 ? [': ', ...type] : []), tagged(marks)),
  ...description,
  ...facts.flatMap((fact) => saying(...fact)),
];

const typeTwin = (view: TypeView): Prose => [
  ...line(view.synopsis),
  ...sentences(view.byline),
  ...told(view.notices),
  ...view.description,
  ...saying(...view.note),
  ...view.sections.flatMap(({ text, members }) => section(text, bullets(members.map(memberTwin)))),
  ...section('Commands', bullets(factItems(view.users))),
  ...section('Examples', view.examples),
];

const pageList = (pages: ListedPage[]): Prose =>
  bullets(pages.map(({ name, href, marks, synopsis }) => listed([link(name, href), tagged(marks)], synopsis)));

const listingTwin = ({ groups, named, topics, types, none }: Listing): Prose => [
  ...section('Commands', [
    ...saying(none),
    ...(named
      ? groups.flatMap(({ name, commands }) => section(name, pageList(commands), 3))
      : pageList(groups.flatMap(({ commands }) => commands))),
  ]),
  ...section('Topics', pageList(topics)),
  ...section('Types', pageList(types)),
];

const homeTwin = (view: HomeView): Prose => [
  ...saying(view.description),
  ...saying(...view.scope),
  ...view.introduction,
  ...section('Guides', sentences(view.guides)),
  ...(view.front ? [...section('Install', view.front.install), ...listingTwin(view.front.listing)] : []),
  ...section(
    'Modules',
    bullets(
      view.modules.map(({ name, href, marks, description }) =>
        listed([link(name, href), tagged(marks)], [textNode(description)]),
      ),
    ),
  ),
  ...saying(...view.seeAlso),
  ...section(
    'Could not be read',
    sentences(view.unread.map(({ name, tag, cause }) => [`${name}${tagged([tag])}: ${cause}`])),
  ),
];

function bodyOf(view: PageView): Prose {
  switch (view.kind) {
    case 'command':
      return commandTwin(view);
    case 'type':
      return typeTwin(view);
    case 'topic':
      return [...line(view.synopsis), ...sentences(view.byline), ...told(view.notices), ...view.body];
    case 'guide':
      return guideTwin(view);
    case 'module':
      return [
        ...saying(view.description),
        ...sentences([
          ...view.byline,
          ...view.marks.map(({ text }) => [capitalised(text)]),
          [link('All its facts as JSON', view.factsHref)],
        ]),
        ...told(view.notices),
        ...section('Overview', view.overview),
        ...listingTwin(view.listing),
        ...tablesTwin(view.tables),
      ];
    case 'home':
      return homeTwin(view);
    case 'aliases':
      return [
        ...saying(view.lead),
        ...sentences(view.aliases.map(({ name, marks, target }) => [code(name), tagged(marks), ': ', target])),
      ];
    case 'common-parameters':
      return [
        ...saying(view.lead),
        ...section('Parameters', view.parameters.flatMap(parameterTwin)),
        ...saying(...view.note),
      ];
    case 'changes':
      return [
        ...saying(view.lead),
        ...changesTwin(view.sections, 2),
        ...view.steps.flatMap(({ text, note, sections }) =>
          section(text, [...saying(...note), ...changesTwin(sections, 3)]),
        ),
      ];
    case 'removed':
      return view.lines.flatMap((words) => saying(...words));
    // These need a browser, so their twins point to the data.
    case 'search':
    case 'parameters':
      return [
        ...saying(
          'In a browser, open ',
          code(`${view.frame.url}?q=QUERY`),
          '. These files hold every command and parameter.',
        ),
        ...sentences(view.modules.map((name) => [link(`${name} as JSON`, factsUrl(name))])),
      ];
    case '404':
      return [];
  }
}

/** The same page as Markdown, whose links lead to other twins. */
export const twinOf = (view: PageView): string =>
  formatMarkdown(
    withOwnLinks([headingOf(1, [view.frame.title]), ...saying(...(view.frame.release?.notice ?? [])), ...bodyOf(view)]),
  );
