import type { TableRow } from '../../../generator/core/binding/parameter-table.ts';
import { bindingCells } from '../../../generator/core/binding/parameter-table.ts';
import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import type { Membership } from '../../../generator/core/model/parameter.ts';
import { parameterFragment, SITE_PAGES } from '../../../generator/core/model/urls.ts';
import type { Field } from '../../../generator/views/builder/fields.ts';
import type { Tag } from '../../../generator/views/tags.ts';
import { byId, create, ROOT } from '../elements.ts';

/** A parameter, and its row in the page's list. */
export interface Row {
  field: Field;
  element: HTMLDetailsElement;
  /** The link to the parameter's description. */
  href: string;
}

export const tagsOf = (tags: Tag[]): (Node | string)[] =>
  tags.flatMap(({ text, tone = '' }) => [' ', create('span', { className: `tag ${tone}` }, text)]);

/** Finds a parameter's row. The HTML has no rows for common parameters, so those are created here. */
export function rowOf(field: Field, index: number): Row {
  const { name, type, common, description = '' } = field;
  const list = byId('each-parameter');
  if (!common) return { field, element: list.children[index] as HTMLDetailsElement, href: parameterFragment(name) };
  const href = ROOT + SITE_PAGES.commonParameters + parameterFragment(name);
  const summary = create(
    'summary',
    {},
    create('span', {}, create('b', {}, `-${name}`), ' ', create('code', {}, type)),
    create('span', {}, description),
    create('span', {}, create('span'), ...tagsOf([{ text: 'common' }])),
  );
  const element = create(
    'details',
    {},
    summary,
    create('div', {}, create('p', {}, create('a', { href }, `More about -${name}`))),
  );
  list.append(element);
  return { field, element, href };
}

/** A row with its binding in the parameter sets that the reader has chosen. */
export interface ShownRow extends Row, TableRow {
  sets: Membership[];
}

export function inSets(row: Row, chosen: SetName[]): ShownRow {
  const {
    name,
    type,
    wildcards = '',
    aliases = [],
    prefix,
    dynamic,
    default: fallback = '',
    common,
    retired,
  } = row.field;
  const sets = row.field.sets.filter((set) => chosen.some((chosenSet) => chosenSet.name === set.name));
  const cells = {
    name,
    type,
    ...bindingCells(sets),
    wildcards,
    aliases: aliases.join(', '),
    shortest: name.slice(0, prefix || undefined),
    dynamic: dynamic ? 'yes' : '',
    default: fallback,
  };
  return { ...row, sets, cells, common: !!common, hidden: !!retired, obsolete: false };
}
