import type { Lifecycle } from '../../../core/model/parameter.ts';
import type { RawAttribute } from '../../pwsh/raw-facts.ts';

type Announcement = Lifecycle['announcements'][number];

interface FieldKind {
  /** Matches the name of a field of the attribute. */
  name: RegExp;
  sentence(value: string): string;
}

const MESSAGE: FieldKind = { name: /message|description|reason|text|note|detail/i, sentence: (message) => message };

// Each module defines its own attributes, such as [CmdletDeprecation()], so a field's meaning is guessed from its name.
// The first kind that matches is used, and the sentences come in this order.
const FIELD_KINDS: FieldKind[] = [
  { name: /experimentname/i, sentence: (name) => `It needs the experimental feature ${name}` },
  MESSAGE,
  { name: /replacement.*param/i, sentence: (name) => `Use -${name.replace(/^-/, '')} instead` },
  { name: /replac|instead|alternative|successor/i, sentence: (name) => `Use ${name} instead` },
  { name: /param.*(name|changing)|name.*param/i, sentence: (name) => `It concerns -${name.replace(/^-/, '')}` },
  { name: /(?<!az)version|since/i, sentence: (version) => `Version: ${version}` },
  { name: /date/i, sentence: (date) => `Date: ${date}` },
];

/** `namesAndValues` alternates between a field's name and its value. */
function fieldsOf(namesAndValues: string[]): { kind: FieldKind; value: string }[] {
  const fields = [];
  for (let index = 0; index < namesAndValues.length; index += 2) {
    const name = namesAndValues[index] ?? '';
    const value = namesAndValues[index + 1]?.replace(/\s+/g, ' ').trim();
    if (!value) continue;
    // An unknown field that holds several words is taken for a message.
    const fallback = value.includes(' ') ? MESSAGE : undefined;
    const kind = FIELD_KINDS.find((candidate) => candidate.name.test(name)) ?? fallback;
    if (kind) fields.push({ kind, value });
  }
  return fields;
}

function announcementOf({ type = '', values = [] }: RawAttribute): Announcement[] {
  const fields = fieldsOf(values);
  const sentences = FIELD_KINDS.flatMap((kind) =>
    fields.filter((field) => field.kind === kind).map(({ value }) => kind.sentence(value)),
  );
  const text = [...new Set(sentences)]
    .map((sentence) => (/[.!?]$/.test(sentence) ? sentence : `${sentence}.`))
    .join(' ');
  if (/Preview|Experimental/.test(type)) return [{ kind: 'preview', text }];
  if (/Deprecat|Obsolet|Retire|Sunset/.test(type)) return [{ kind: 'deprecation', text }];
  // An attribute such as [TrackChanges()] announces nothing.
  return text || type.includes('Breaking') ? [{ kind: 'change', text }] : [];
}

/**
 * Whether a command or parameter is obsolete, deprecated, in preview or about to change, according to its attributes.
 */
export function lifecycleOf(attributes: RawAttribute[]): Lifecycle {
  const obsolete = attributes.find(({ kind }) => kind === 'Obsolete');
  return {
    obsolete: obsolete !== undefined,
    obsoleteMessage: obsolete?.message ?? '',
    announcements: attributes.filter(({ kind }) => kind === 'Announcement').flatMap(announcementOf),
  };
}
