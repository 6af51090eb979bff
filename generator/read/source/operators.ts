import { fold } from '../../core/model/names.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import {
  concatenate,
  filterItems,
  fromTruth,
  type Item,
  isFileContent,
  isKnown,
  mapStrings,
  negate,
  normalizeSlashes,
  stringsOf,
  type Truth,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

// PowerShell's binary operators, for values that may be unknown.

// The module may not be trusted, so a pattern is only tried when these limits make sure that it ends quickly.
const MAX_PATTERN_LENGTH = 200;
const MAX_QUANTIFIERS = 3;
const MAX_SUBJECT_LENGTH = 500;
/** Such as `(a+)+`, which can take exponential time. */
const REPEATED_GROUP = /\)[*+{]/;

/** Such as `7` or `5.1.2`. */
const NUMBER_OR_VERSION = /^\d+(\.\d+)*$/;
/** Such as `ieq` or `cnotlike`. The first letter says whether case matters. */
const COMPARISON_OPERATOR = /^[ic](?<negated>not)?(?<comparison>eq|like|match|contains|in|[lg][te])$/;

/** Returns undefined for a pattern that may be slow, or that JavaScript does not understand. */
function safeRegExp(pattern: string, flags: string): RegExp | undefined {
  const quantifiers = pattern.match(/[*+{?]/g)?.length ?? 0;
  if (pattern.length > MAX_PATTERN_LENGTH || REPEATED_GROUP.test(pattern) || quantifiers > MAX_QUANTIFIERS) {
    return undefined;
  }
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}

/** `comparison` is `lt`, `le`, `gt` or `ge`. */
function compareNumbers(comparison: string, left: string, right: string): Truth {
  if (!NUMBER_OR_VERSION.test(left) || !NUMBER_OR_VERSION.test(right)) return undefined;
  const order = left.localeCompare(right, 'en', { numeric: true });
  return { lt: order < 0, le: order <= 0, gt: order > 0, ge: order >= 0 }[comparison];
}

/** An item that is undefined is `$null`. */
function compareItems(comparison: string, left: Item | undefined, right: Item | undefined): Truth {
  if (left === UNKNOWN || right === UNKNOWN) return undefined;
  if (comparison === 'eq') {
    if (left === undefined || right === undefined) return left === right;
    if (typeof left === 'boolean') return left === Boolean(right);
  }
  const [subject, operand] = stringsOf([left ?? '', right ?? '']);
  if (subject === undefined || operand === undefined || subject.length > MAX_SUBJECT_LENGTH) return undefined;
  switch (comparison) {
    case 'eq':
      return fold(subject) === fold(operand);
    case 'like':
      // The matcher knows `*` and `?`, but no ranges such as `[a-z]`.
      if (operand.includes('[')) return undefined;
      return wildcardMatcher(normalizeSlashes(operand))(normalizeSlashes(subject));
    case 'match': {
      const pattern = safeRegExp(operand, 'i');
      if (!pattern) return undefined;
      // The author may have written the pattern for either kind of slash.
      return pattern.test(subject) || pattern.test(subject.replaceAll('/', '\\'));
    }
    default:
      return compareNumbers(comparison, subject, operand);
  }
}

function anyTrue(truths: Truth[]): Truth {
  if (truths.includes(true)) return true;
  return truths.includes(undefined) ? undefined : false;
}

const allTrue = (truths: Truth[]): Truth => negate(anyTrue(truths.map(negate)));

const listContains = (list: Value, wanted: Item | undefined): Truth =>
  anyTrue(list.map((item) => compareItems('eq', item, wanted)));

function applyComparison(operator: string, left: Value, right: Value): Value {
  // `-ne` is the only negation that is not spelled with "not".
  const spelledWithNot = operator.replace(/^(.)ne$/, '$1noteq');
  const { negated, comparison } = COMPARISON_OPERATOR.exec(spelledWithNot)?.groups ?? {};
  if (!comparison) return [UNKNOWN];
  const outcome = (truth: Truth): Truth => (negated ? negate(truth) : truth);
  if (comparison === 'in') return fromTruth(outcome(listContains(right, left[0])));
  if (comparison === 'contains') return fromTruth(outcome(listContains(left, right[0])));
  if (left.length < 2) return fromTruth(outcome(compareItems(comparison, left[0], right[0])));
  // With a list on the left, a comparison is a filter.
  return filterItems(left, (item) => outcome(compareItems(comparison, item, right[0])));
}

/** Evaluates `'{0}/Public' -f $root`. */
function applyFormat(format: Value, args: Value): Value {
  const [template] = stringsOf(format);
  if (template === undefined) return [UNKNOWN];
  // The split leaves plain text at the even indexes, and the numbers of the placeholders at the odd ones.
  const pieces = template.split(/\{(\d)\}/);
  return concatenate(pieces.map((piece, index) => [index % 2 === 0 ? piece : (args[Number(piece)] ?? UNKNOWN)]));
}

function applyReplace(subjects: Value, args: Value): Value {
  // An edited script is taken to define the same functions as its file.
  if (subjects.some(isFileContent)) return subjects;
  const [pattern = '', replacement = ''] = stringsOf(args);
  const expression = isKnown(args) ? safeRegExp(pattern, 'gi') : undefined;
  return mapStrings(subjects, (text) => {
    if (!expression || text.length + replacement.length >= MAX_SUBJECT_LENGTH) return UNKNOWN;
    return text.replace(expression, replacement);
  });
}

/** `operator` is the name of PowerShell's token, such as `Inotlike` for `-notlike`. */
export function applyOperator(operator: string, left: Value, right: Value): Value {
  const name = fold(operator);
  switch (name) {
    case 'or':
      return fromTruth(anyTrue([truthOf(left), truthOf(right)]));
    case 'and':
      return fromTruth(allTrue([truthOf(left), truthOf(right)]));
    case 'questionquestion':
      return left.length > 0 ? left : right;
    case 'format':
      return applyFormat(left, right);
    case 'join':
      return left.some(isFileContent) ? left : [UNKNOWN];
    case 'ireplace':
      return applyReplace(left, right);
    default:
      return applyComparison(name, left, right);
  }
}
