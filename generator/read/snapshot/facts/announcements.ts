import type { Life } from '../../../core/model/parameter.ts';
import type { RawAttribute } from '../../pwsh/raw-facts.ts';

type Announcement = Life['announcements'][number];

// The attributes are each module's own, so the names of their fields must tell what they hold. The first that fits wins.
const WORDINGS: [field: RegExp, words: (value: string) => string][] = [
  [/experimentname/i, (name) => `It needs the experimental feature ${name}`],
  [/message|description|reason|text|note|detail/i, (message) => message],
  [/replacement.*param/i, (name) => `Use -${name.replace(/^-/, '')} instead`],
  [/replac|instead|alternative|successor/i, (name) => `Use ${name} instead`],
  [/param.*(name|changing)|name.*param/i, (name) => `It concerns -${name.replace(/^-/, '')}`],
  [/(?<!az)version|since/i, (version) => `Version: ${version}`],
  [/date/i, (date) => `Date: ${date}`],
];

function announcementOf({ type = '', values = [] }: RawAttribute): Announcement[] {
  // Names and values come by turns.
  const said = values.flatMap((name, at) => {
    const value = at % 2 === 0 && values[at + 1]?.replace(/\s+/g, ' ').trim();
    return value ? { rank: WORDINGS.findIndex(([field]) => field.test(name)), value } : [];
  });
  const sentences = WORDINGS.flatMap(([, words], rank) =>
    said
      .filter((one) => one.rank === rank || (rank === 1 && one.rank < 0 && one.value.includes(' ')))
      .map(({ value }) => words(value)),
  );
  const text = [...new Set(sentences)].map((words) => (/[.!?]$/.test(words) ? words : `${words}.`)).join(' ');
  if (/Preview|Experimental/.test(type)) return [{ kind: 'preview', text }];
  if (/Deprecat|Obsolet|Retire|Sunset/.test(type)) return [{ kind: 'deprecation', text }];
  // An attribute such as [TrackChanges()] announces nothing.
  return text || type.includes('Breaking') ? [{ kind: 'change', text }] : [];
}

export function lifeOf(attributes: RawAttribute[]): Life {
  const obsolete = attributes.find(({ kind }) => kind === 'Obsolete');
  return {
    obsolete: obsolete !== undefined,
    obsoleteMessage: obsolete?.message ?? '',
    announcements: attributes.filter(({ kind }) => kind === 'Announcement').flatMap(announcementOf),
  };
}
