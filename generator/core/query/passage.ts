/** The words that a search result showed, by which its page finds them again. */
export interface Passage {
  before: string;
  /** The runs of words to mark. `before` and `after` surround the first. */
  marks: string[];
  after: string;
}

const MOST_MARKS = 6;
const CONTEXT_CHARACTERS = 40;
// The brackets, quotes and stops around a word: `("digits"),` is marked as `digits`.
const PUNCTUATION_AROUND = /^[("'“‘]+(?=[\p{L}\p{N}])|(?<=[\p{L}\p{N}])[.,:;)"'”’]+$/gu;

/** The address of an excerpt on its page. `excerpt` alternates between plain and matching text. */
export function passageUrl(page: string, excerpt: string[], fragment = ''): string {
  const [lead = '', first, ...rest] = excerpt;
  if (!first) return page + fragment;
  const marks = excerpt.filter((_, at) => at % 2).map((mark) => mark.replace(PUNCTUATION_AROUND, ''));
  const fields = [
    ...[...new Set(marks)].slice(0, MOST_MARKS).map((mark) => ['mark', mark]),
    ['before', lead.replace('…', '').slice(-CONTEXT_CHARACTERS).trim()],
    ['after', rest.join('').slice(0, CONTEXT_CHARACTERS).trim()],
  ];
  return `${page}?${new URLSearchParams(fields.filter(([, value]) => value))}${fragment}`;
}

export function passageOf(query: string): Passage {
  const fields = new URLSearchParams(query);
  return {
    before: fields.get('before') ?? '',
    marks: fields.getAll('mark').slice(0, MOST_MARKS),
    after: fields.get('after') ?? '',
  };
}
