import { byName, fold, sameName } from '../../core/model/names.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { tokenize } from '../../core/powershell/lexer.ts';
import { elementsAt, streamElements, textIn, type XmlElement } from '../files/xml-stream.ts';
import type { AddedMembers, FormatView, TypeData } from '../pwsh/raw-types.ts';
import type { DocComment } from './doc-comments.ts';
import { descriptionOf, helpWithin, readDocComment } from './doc-comments.ts';
import type { TypeDraft } from './type-draft.ts';
import { addMembers, writtenType } from './type-draft.ts';

const textsAt = (parent: XmlElement, ...path: string[]): string[] =>
  elementsAt(parent, ...path).map((element) => textIn(element).trim());
const childrenOf = (parents: XmlElement[]): XmlElement[] =>
  parents.flatMap(({ children }) => children.filter((child) => typeof child !== 'string'));

/** The members that a `<Type>` element of a types file adds. */
function addedMembersIn(type: XmlElement): AddedMembers {
  const members = childrenOf(elementsAt(type, 'members'));
  const sets = members
    .filter(({ name }) => name === 'memberset')
    .flatMap((set) => elementsAt(set, 'members', 'propertyset'));
  const defaultDisplay = sets.find((set) => sameName(textsAt(set, 'name')[0] ?? '', 'DefaultDisplayPropertySet'));
  return {
    name: textsAt(type, 'name')[0] ?? '',
    members: members.map((member) => ({
      kind: member.name,
      name: textsAt(member, 'name')[0] ?? '',
      type: '',
      aliasOf: textsAt(member, 'referencedmembername')[0] ?? '',
      script: [...textsAt(member, 'getscriptblock'), ...textsAt(member, 'script')].join(''),
      hidden: /^true$/i.test(member.attributes.IsHidden ?? ''),
    })),
    shown: defaultDisplay ? textsAt(defaultDisplay, 'referencedproperties', 'name') : [],
  };
}

/** A `<View>` element of a format file. `selectionSets` holds the type names of each selection set. */
function viewIn(view: XmlElement, selectionSets: Map<string, string[]>): FormatView {
  const labels = elementsAt(view, 'tablecontrol', 'tableheaders', 'tablecolumnheader').map(
    (header) => textsAt(header, 'label')[0],
  );
  const [row] = [
    ...elementsAt(view, 'tablecontrol', 'tablerowentries', 'tablerowentry', 'tablecolumnitems'),
    ...elementsAt(view, 'listcontrol', 'listentries', 'listentry', 'listitems'),
  ];
  return {
    names: [
      ...textsAt(view, 'viewselectedby', 'typename'),
      ...textsAt(view, 'viewselectedby', 'selectionsetname').flatMap((name) => selectionSets.get(fold(name)) ?? []),
    ],
    columns: childrenOf(row ? [row] : []).map((cell, index) => ({
      label: textsAt(cell, 'label')[0] ?? labels[index] ?? '',
      property: textsAt(cell, 'propertyname')[0],
      script: textsAt(cell, 'scriptblock')[0],
    })),
  };
}

/** Reads a types file or a format file as XML. PowerShell never loads the file. */
export async function readTypeData(file: string): Promise<TypeData> {
  const data: TypeData = { added: [], views: [] };
  const selectionSets = new Map<string, string[]>();
  await streamElements(file, 'type', (type) => data.added.push(addedMembersIn(type)));
  if (data.added.length > 0) return data;
  await streamElements(file, 'selectionset', (set) =>
    selectionSets.set(fold(textsAt(set, 'name')[0] ?? ''), textsAt(set, 'types', 'typename')),
  );
  await streamElements(file, 'view', (view) => data.views.push(viewIn(view, selectionSets)));
  return data;
}

// `[string]` or `[System.IO.FileInfo[]]`, which is at most five tokens. An attribute has parentheses and does not
// match.
const TYPE_CONSTRAINT = /^\[([\w.]+(?:\[\])?)\]/;
const MOST_TOKENS_OF_TYPE = 5;

/** The parameters in the `param` block of a script method. */
function scriptParameters(script: string, { parameters }: DocComment): Member['parameters'] {
  const tokens = [...tokenize(script)]
    .filter(({ kind }) => kind !== 'comment' && kind !== 'newline')
    .map(({ text }) => text);
  const start = tokens.findIndex((token, index) => sameName(token, 'param') && tokens[index + 1] === '(');
  if (start < 0) return [];
  const found: Member['parameters'] = [];
  let depth = 0;
  let type = '';
  // A variable after the parameter's name is part of its default value.
  let hasName = false;
  for (let index = start + 2; index < tokens.length && depth >= 0; index++) {
    const token = tokens[index] as string;
    if (depth === 0 && token === '[') {
      const ahead = tokens.slice(index, index + MOST_TOKENS_OF_TYPE).join('');
      type = TYPE_CONSTRAINT.exec(ahead)?.[1] ?? type;
    }
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (depth === 0 && token === ',') {
      type = '';
      hasName = false;
    } else if (depth === 0 && !hasName && /^\$\w+$/.test(token)) {
      const name = token.slice(1);
      found.push({ name, ...writtenType(type), description: parameters.get(fold(name)) ?? '' });
      hasName = true;
    }
  }
  return found;
}

function addedMember({ kind, name, type, aliasOf, script, hidden }: AddedMembers['members'][number]): Member[] {
  const [memberKind] = /(property|method)$/i.exec(kind) ?? [];
  if (!memberKind || !name) return [];
  const comment = readDocComment(helpWithin(script));
  const parameters = scriptParameters(script, comment);
  return [
    memberOf({
      kind: fold(memberKind) as Member['kind'],
      name,
      ...writtenType(type),
      aliasOf,
      hidden,
      parameters,
      description: descriptionOf(comment),
    }),
  ];
}

// `$_.Name` or `$PSItem.Name`, but not the call `$_.ToString()`.
const PROPERTY_ACCESS = /\$(?:_|PSItem)\.(\w+)\b(?!\()/gi;

/** The names of the properties that a column of a view reads. */
function propertiesUsedIn({ property, script = '' }: FormatView['columns'][number]): string[] {
  if (property) return hasWildcards(property) ? [] : [property];
  const names = Array.from(script.matchAll(PROPERTY_ACCESS), ([, name = '']) => name);
  return names.filter((name) => !/^ps(object|typenames|base)$/i.test(name));
}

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

  /** Adds the members and default columns that the data gives to the type and its base types. */
  extend(draft: TypeDraft): TypeDraft {
    const names = [draft.name, ...draft.baseTypes].map(fold);
    const added = names.flatMap((name) => this.#added.get(name) ?? []);
    const views = names.flatMap((name) => this.#views.get(name) ?? []).map(({ view }) => view.columns);
    addMembers(
      draft,
      added.flatMap(({ members }) => members.toSorted(byName).flatMap(addedMember)),
    );
    const defaultDisplay = added.find(({ shown }) => shown.length > 0)?.shown ?? [];
    if (draft.form === 'named') {
      // A type that is only a PSTypeName declares no properties, so every property that the data uses is added.
      const used = [
        ...views.flat().flatMap(propertiesUsedIn),
        ...defaultDisplay,
        ...draft.members.map(({ aliasOf }) => aliasOf),
      ];
      addMembers(
        draft,
        used.filter(Boolean).map((name) => memberOf({ kind: 'property', name })),
      );
    }
    const properties = new Map(
      draft.members.filter(({ kind }) => kind === 'property').map((member) => [fold(member.name), member]),
    );
    // An alias property has the type of its target.
    for (const member of draft.members) {
      const target = properties.get(fold(member.aliasOf));
      if (target && !member.type) Object.assign(member, { type: target.type, fullType: target.fullType });
    }
    const columns = views
      .find(({ length }) => length > 0)
      ?.map((column) => [column.label, ...propertiesUsedIn(column)]);
    const shown = (columns ?? defaultDisplay.map((name) => [name])).flatMap(
      (candidates) => candidates.map((name) => properties.get(fold(name))?.name).find(Boolean) ?? [],
    );
    if (shown.length > 0) draft.shown = [...new Set(shown)];
    return draft;
  }
}
