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
  /** A property's initial value as source text, or an enum value's number. Never obtained by running code. */
  value: text,
  values: strings,
  rules: parameterSchema.shape.rules,
  static: flag,
  hidden: flag,
  readOnly: flag,
  obsolete: flag,
  /** Whether a DSC resource's property is a key, or is mandatory. */
  key: flag,
  mandatory: flag,
  /** A property of a resource's class that lacks [DscProperty()], so that DSC does not know it. */
  outsideSchema: z.boolean().optional(),
  /** For an alias property: the name of the property that it stands for. */
  aliasOf: text,
  inheritedFrom: text,
});

/** One of a module's own types. The form `named` is a PSTypeName: a label that objects carry, with no class. */
export const typeEntrySchema = z.object({
  kind: z.literal('type'),
  name: z.string(),
  module: z.string(),
  form: z.enum(['class', 'structure', 'interface', 'enum', 'resource', 'named']),
  synopsis: text,
  helpFormat: helpFields.helpFormat,
  source: z.object({ file: z.string(), line: z.number() }).optional(),
  /** A DSC resource that is a configuration of other resources. */
  composite: z.boolean().optional(),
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
  /** Each property's type as people write it; `object` when it is unknown. */
  properties: z.record(z.string(), z.string()).default(() => ({})),
  /** The properties that bind in a pipeline, but that Get-Member leaves out. */
  hidden: strings,
  methods: strings,
  shown: strings,
  /** The parameter types of the one-argument constructors, from which PowerShell can therefore convert. */
  madeFrom: strings,
  named: flag,
  /** Only for a module's own type, and only in memory. */
  resource: z.boolean().optional(),
});

/** A type that no documented module owns, as the listed `modules` see it: a module may add members to a type. */
export const sharedShapeSchema = shapeSchema.extend({ modules: strings });

export type TypeEntry = z.output<typeof typeEntrySchema>;
export type Member = z.output<typeof memberSchema>;
export type Shape = z.output<typeof shapeSchema>;
export type SharedShape = z.output<typeof sharedShapeSchema>;

export const memberOf = (given: z.input<typeof memberSchema>): Member => memberSchema.parse(given);

/** The properties of a DSC resource that a configuration can set. */
export const settableProperties = ({ members }: TypeEntry): Member[] =>
  members.filter((member) => member.kind === 'property' && !member.readOnly && !member.static && !member.outsideSchema);

export function shapeOf({ name, form, baseTypes, interfaces, members, shown }: Omit<TypeEntry, 'module'>): Shape {
  const ofKind = (kind: Member['kind']): Member[] => members.filter((member) => member.kind === kind && !member.static);
  return {
    name,
    assignableTo: form === 'enum' ? ['System.Enum'] : [...baseTypes, ...interfaces],
    properties: Object.fromEntries(ofKind('property').map((member) => [member.name, member.type || 'object'])),
    hidden: ofKind('property').flatMap((member) => (member.hidden || member.name.startsWith('__') ? member.name : [])),
    methods: [...new Set(ofKind('method').map((member) => member.name))],
    shown,
    madeFrom: ofKind('constructor').flatMap(({ parameters: [only, other] }) =>
      only && !other ? only.type || 'object' : [],
    ),
    named: form === 'named',
    ...(form === 'resource' && { resource: true }),
  };
}

/** A type entry with only the facts that a shape holds. It belongs to no module. */
export const entryOfShape = ({ name, properties, hidden, methods, shown }: Shape): TypeEntry =>
  typeEntrySchema.parse({
    kind: 'type',
    name,
    module: '',
    form: 'class',
    shown,
    members: [
      ...Object.entries(properties).map(([property, type]) => ({
        kind: 'property',
        name: property,
        type,
        hidden: hidden.includes(property),
      })),
      ...methods.map((method) => ({ kind: 'method', name: method, parameters: [{ name: '…' }] })),
    ],
  });

/** Merges equal shapes into one that lists all their modules. Undefined if there are no shapes. */
export function mergeShapes(shapes: SharedShape[]): SharedShape[] | undefined {
  const pooled = [
    ...Map.groupBy(shapes, ({ modules, ...shape }) => JSON.stringify(shapeSchema.parse(shape))).values(),
  ].map((group) => ({
    ...sharedShapeSchema.parse(group[0]),
    modules: [...new Set(group.flatMap((shape) => shape.modules))].sort(compareNames),
  }));
  return pooled.length > 0
    ? pooled.sort((a, b) => byName(a, b) || compareNames(a.modules[0] ?? '', b.modules[0] ?? ''))
    : undefined;
}
