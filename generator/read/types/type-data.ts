import { byName, fold, sameName } from '../../core/model/names.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { isComment, isLineEnd, lexemesOf } from '../../core/powershell/powershell-text.ts';
import { type Element, elementsAt, streamElements, textIn } from '../files/xml-stream.ts';
import type { AddedMembers, FormatView, TypeData } from '../pwsh/raw-types.ts';
import type { Remark } from './comments.ts';
import { helpWithin, remarkOf, wordsOfRemark } from './comments.ts';
import type { Draft } from './draft.ts';
import { addMembers, writtenType } from './draft.ts';

const textAt = (parent: Element, ...path: string[]): string[] =>
  elementsAt(parent, ...path).map((one) => textIn(one).trim());
const childrenOf = (parents: Element[]): Element[] =>
  parents.flatMap(({ children }) => children.filter((child) => typeof child !== 'string'));

function addedIn(type: Element): AddedMembers {
  const members = childrenOf(elementsAt(type, 'members'));
  const sets = members
    .filter(({ name }) => name === 'memberset')
    .flatMap((set) => elementsAt(set, 'members', 'propertyset'));
  const usual = sets.find((set) => sameName(textAt(set, 'name')[0] ?? '', 'DefaultDisplayPropertySet'));
  return {
    name: textAt(type, 'name')[0] ?? '',
    members: members.map((member) => ({
      kind: member.name,
      name: textAt(member, 'name')[0] ?? '',
      type: '',
      aliasOf: textAt(member, 'referencedmembername')[0] ?? '',
      script: [...textAt(member, 'getscriptblock'), ...textAt(member, 'script')].join(''),
      hidden: /^true$/i.test(member.attributes.IsHidden ?? ''),
    })),
    shown: usual ? textAt(usual, 'referencedproperties', 'name') : [],
  };
}

function viewIn(view: Element, selections: Map<string, string[]>): FormatView {
  const labels = elementsAt(view, 'tablecontrol', 'tableheaders', 'tablecolumnheader').map(
    (header) => textAt(header, 'label')[0],
  );
  const [row] = [
    ...elementsAt(view, 'tablecontrol', 'tablerowentries', 'tablerowentry', 'tablecolumnitems'),
    ...elementsAt(view, 'listcontrol', 'listentries', 'listentry', 'listitems'),
  ];
  return {
    names: [
      ...textAt(view, 'viewselectedby', 'typename'),
      ...textAt(view, 'viewselectedby', 'selectionsetname').flatMap((name) => selections.get(fold(name)) ?? []),
    ],
    columns: childrenOf(row ? [row] : []).map((cell, at) => ({
      label: textAt(cell, 'label')[0] ?? labels[at] ?? '',
      property: textAt(cell, 'propertyname')[0],
      script: textAt(cell, 'scriptblock')[0],
    })),
  };
}

/** A types file or a format file. It is read as XML, and never loaded. */
export async function readTypeData(file: string): Promise<TypeData> {
  const data: TypeData = { added: [], views: [] };
  const selections = new Map<string, string[]>();
  await streamElements(file, 'type', (type) => data.added.push(addedIn(type)));
  if (data.added.length > 0) return data;
  await streamElements(file, 'selectionset', (set) =>
    selections.set(fold(textAt(set, 'name')[0] ?? ''), textAt(set, 'types', 'typename')),
  );
  await streamElements(file, 'view', (view) => data.views.push(viewIn(view, selections)));
  return data;
}

/** The parameters that a script method declares, if it does so in the plain way. */
function scriptParameters(script: string, { parameters }: Remark): Member['parameters'] {
  const lexemes = [...lexemesOf(script)].map(([lexeme]) => lexeme).filter((one) => !isComment(one) && !isLineEnd(one));
  const start = lexemes.findIndex((lexeme, at) => sameName(lexeme, 'param') && lexemes[at + 1] === '(');
  const found: Member['parameters'] = [];
  let [depth, type, isNamed] = [0, '', false];
  for (let at = start + 2; start >= 0 && at < lexemes.length && depth >= 0; at++) {
    const lexeme = lexemes[at] as string;
    if (depth === 0 && lexeme === '[')
      type = /^\[([\w.]+(?:\[\])?)\]/.exec(lexemes.slice(at, at + 5).join(''))?.[1] ?? type;
    if ('([{'.includes(lexeme)) depth++;
    else if (')]}'.includes(lexeme)) depth--;
    else if (depth === 0 && lexeme === ',') [type, isNamed] = ['', false];
    else if (depth === 0 && !isNamed && /^\$\w+$/.test(lexeme)) {
      const name = lexeme.slice(1);
      found.push({ name, ...writtenType(type), description: parameters.get(fold(name)) ?? '' });
      isNamed = true;
    }
  }
  return found;
}

function addedMember({ kind, name, type, aliasOf, script, hidden }: AddedMembers['members'][number]): Member[] {
  const [sort] = /(property|method)$/i.exec(kind) ?? [];
  if (!sort || !name) return [];
  const remark = remarkOf(helpWithin(script));
  const parameters = scriptParameters(script, remark);
  return [
    memberOf({
      kind: fold(sort) as Member['kind'],
      name,
      ...writtenType(type),
      aliasOf,
      hidden,
      parameters,
      description: wordsOfRemark(remark),
    }),
  ];
}

const usedIn = ({ property, script = '' }: FormatView['columns'][number]): string[] =>
  property
    ? [property].filter((name) => !hasWildcards(name))
    : [...script.matchAll(/\$(?:_|PSItem)\.(\w+)\b(?!\()/gi)]
        .map(([, name = '']) => name)
        .filter((name) => !/^ps(object|typenames|base)$/i.test(name));

/** Type data and format data, by the name of the type. */
export class TypeDataIndex {
  readonly #added: Map<string, AddedMembers[]>;
  readonly #views: Map<string, { name: string; view: FormatView }[]>;

  constructor(all: TypeData[]) {
    this.#added = Map.groupBy(
      all.flatMap(({ added }) => added),
      ({ name }) => fold(name),
    );
    const views = all.flatMap((data) => data.views.flatMap((view) => view.names.map((name) => ({ name, view }))));
    this.#views = Map.groupBy(views, ({ name }) => fold(name));
  }

  /** Adds what is said of the type and of its bases. */
  extend(draft: Draft): Draft {
    const names = [draft.name, ...draft.baseTypes].map(fold);
    const added = names.flatMap((name) => this.#added.get(name) ?? []);
    const views = names.flatMap((name) => this.#views.get(name) ?? []).map(({ view }) => view.columns);
    addMembers(
      draft,
      added.flatMap(({ members }) => members.toSorted(byName).flatMap(addedMember)),
    );
    const usual = added.find(({ shown }) => shown.length > 0)?.shown ?? [];
    if (draft.form === 'named') {
      // Nothing declares its properties, so each that is used is one.
      const used = [...views.flat().flatMap(usedIn), ...usual, ...draft.members.map(({ aliasOf }) => aliasOf)];
      addMembers(
        draft,
        used.filter(Boolean).map((name) => memberOf({ kind: 'property', name })),
      );
    }
    const properties = new Map(
      draft.members.filter(({ kind }) => kind === 'property').map((one) => [fold(one.name), one]),
    );
    for (const member of draft.members) {
      const target = properties.get(fold(member.aliasOf));
      if (target && !member.type) Object.assign(member, { type: target.type, fullType: target.fullType });
    }
    const columns = views.find(({ length }) => length > 0)?.map((column) => [column.label, ...usedIn(column)]);
    const shown = (columns ?? usual.map((name) => [name])).flatMap(
      (candidates) => candidates.map((name) => properties.get(fold(name))?.name).find(Boolean) ?? [],
    );
    if (shown.length > 0) draft.shown = [...new Set(shown)];
    return draft;
  }
}
