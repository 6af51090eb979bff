import { z } from 'zod';
import { availabilitySchema } from './availability.ts';
import { flag, list, strings, text } from './fields.ts';
import { helpFields } from './help.ts';
import { byName, compareNames } from './names.ts';
import { parameterSchema } from './parameter.ts';

/** `type` is as people write it, and empty when nothing says. `fullType` has namespaces, where they are known. */
const typed = { type: text, fullType: text };

const memberSchema = z.object({
  kind: z.enum(['property', 'constructor', 'method', 'value']),
  name: z.string(),
  ...typed,
  description: text,
  parameters: list(z.object({ name: z.string(), ...typed, description: text })),
  /** Of a property, source text; of an enum's value, its number. Never obtained by running code. */
  value: text,
  values: strings,
  rules: parameterSchema.shape.rules,
  static: flag,
  hidden: flag,
  readOnly: flag,
  obsolete: flag,
  /** Of a DSC resource's property. */
  key: flag,
  mandatory: flag,
  /** The property that this one is another name for. */
  aliasOf: text,
  inheritedFrom: text,
});

/** One of a module's own types. A `named` one is only a label that objects carry. */
export const typeEntrySchema = z.object({
  kind: z.literal('type'),
  name: z.string(),
  module: z.string(),
  form: z.enum(['class', 'structure', 'interface', 'enum', 'resource', 'named']),
  synopsis: text,
  helpFormat: helpFields.helpFormat,
  source: z.object({ file: z.string(), line: z.number() }).optional(),
  /** Nearest first. */
  baseTypes: strings,
  interfaces: strings,
  /** An enum whose values can be combined. */
  flags: flag,
  members: list(memberSchema),
  /** The properties of its default view. */
  shown: strings,
  examples: helpFields.examples,
  availability: availabilitySchema.optional(),
  body: text,
});

/** What an object of a type offers to the pipeline. */
const shapeSchema = z.object({
  name: z.string(),
  /** Base classes, then interfaces. */
  assignableTo: strings,
  /** The type of each as people write it; `object` when nothing says. */
  properties: z.record(z.string(), z.string()).default(() => ({})),
  /** Those that bind, but that Get-Member leaves out. */
  hidden: strings,
  methods: strings,
  shown: strings,
  /** The types that its constructors take alone, and from which PowerShell therefore converts. */
  madeFrom: strings,
  named: flag,
});

/** A type that is no documented module's own, as these modules see it: one may add members to it. */
export const sharedShapeSchema = shapeSchema.extend({ modules: strings });

export type TypeEntry = z.output<typeof typeEntrySchema>;
export type Member = z.output<typeof memberSchema>;
export type Shape = z.output<typeof shapeSchema>;
export type SharedShape = z.output<typeof sharedShapeSchema>;

export const memberOf = (given: z.input<typeof memberSchema>): Member => memberSchema.parse(given);

export function shapeOf({ name, form, baseTypes, interfaces, members, shown }: Omit<TypeEntry, 'module'>): Shape {
  const ofKind = (kind: Member['kind']): Member[] => members.filter((one) => one.kind === kind && !one.static);
  return {
    name,
    assignableTo: [...baseTypes, ...interfaces],
    properties: Object.fromEntries(ofKind('property').map((one) => [one.name, one.type || 'object'])),
    hidden: ofKind('property').flatMap((one) => (one.hidden || one.name.startsWith('__') ? one.name : [])),
    methods: [...new Set(ofKind('method').map((one) => one.name))],
    shown,
    madeFrom: ofKind('constructor').flatMap(({ parameters: [only, other] }) =>
      only && !other ? only.type || 'object' : [],
    ),
    named: form === 'named',
  };
}

/** As much of an entry as a shape tells. It is in no module. */
export const entryOfShape = ({ name, properties, hidden, methods, shown }: Shape): TypeEntry =>
  typeEntrySchema.parse({
    kind: 'type',
    name,
    module: '',
    form: 'class',
    shown,
    members: [
      ...Object.entries(properties).map(([one, type]) => ({
        kind: 'property',
        name: one,
        type,
        hidden: hidden.includes(one),
      })),
      ...methods.map((one) => ({ kind: 'method', name: one, parameters: [{ name: '…' }] })),
    ],
  });

/** Equal shapes become one, which names all their modules. Undefined if there are none. */
export function poolShapes(shapes: SharedShape[]): SharedShape[] | undefined {
  const pooled = [
    ...Map.groupBy(shapes, ({ modules, ...shape }) => JSON.stringify(shapeSchema.parse(shape))).values(),
  ].map((alike) => ({
    ...sharedShapeSchema.parse(alike[0]),
    modules: [...new Set(alike.flatMap((one) => one.modules))].sort(compareNames),
  }));
  return pooled.length > 0
    ? pooled.sort((a, b) => byName(a, b) || compareNames(a.modules[0] ?? '', b.modules[0] ?? ''))
    : undefined;
}
