import { count } from '../../core/model/wording.ts';

const UNITS = [
  { name: 'day', spelling: /^d(ays?)?$/i, milliseconds: 86_400_000 },
  { name: 'hour', spelling: /^h(ours?|rs?)?$/i, milliseconds: 3_600_000 },
  { name: 'minute', spelling: /^m(in(ute)?s?)?$/i, milliseconds: 60_000 },
  { name: 'second', spelling: /^(s(ec(ond)?s?)?)?$/i, milliseconds: 1000 },
  { name: 'millisecond', spelling: /^(ms|milliseconds?)$/i, milliseconds: 1 },
];
/** `1:30`, `00:00:05.5` or `2.12:00:00`: days, hours, minutes and seconds, as .NET writes them. */
const CLOCK = /^(?:(\d{1,6})\.)?(\d{1,4}):([0-5]?\d)(?::([0-5]?\d(?:\.\d{1,3})?))?$/;
/** One part of `1h 30m` or `90 seconds`. A number needs no unit if it stands alone. */
const AMOUNT = /(^\d{1,7}(?:\.\d+)?$|\d{1,7}(?:\.\d+)?(?= ?[a-z])) ?([a-z]*) */giy;

function millisecondsOf(text: string): number {
  const clock = CLOCK.exec(text);
  if (clock) return UNITS.reduce((sum, unit, at) => sum + Number(clock[at + 1] ?? 0) * unit.milliseconds, 0);
  const amounts = [...text.matchAll(AMOUNT)];
  if (amounts.map(([whole]) => whole).join('') !== text) return Number.NaN;
  return amounts.reduce((sum, [, amount, typedUnit = '']) => {
    const unit = UNITS.find(({ spelling }) => spelling.test(typedUnit));
    return sum + Number(amount) * (unit?.milliseconds ?? Number.NaN);
  }, 0);
}

/**
 * A length of time, as text that PowerShell converts to it, and in words. A bare number counts seconds, since nobody
 * means what PowerShell makes of one: days if it is quoted, and ticks if it is not.
 */
export function readDuration(typed: string): { text: string; words: string } | undefined {
  let rest = Math.round(millisecondsOf(typed));
  if (Number.isNaN(rest)) return undefined;
  const amounts = UNITS.map(({ milliseconds }) => {
    const amount = Math.floor(rest / milliseconds);
    rest %= milliseconds;
    return amount;
  });
  const [days, , , , milliseconds] = amounts;
  const clock = amounts.slice(1, 4).map((amount) => String(amount).padStart(2, '0'));
  const fraction = milliseconds ? `.${String(milliseconds).padStart(3, '0')}` : '';
  return {
    text: (days ? `${days}.` : '') + clock.join(':') + fraction,
    words: UNITS.flatMap(({ name }, at) => (amounts[at] ? count(amounts[at], name) : [])).join(' ') || '0 seconds',
  };
}

/** `2026-01-31`, with or without a time such as `14:30` or `14:30:05`. */
const ISO_DATE = /^([1-9]\d{3}-\d\d-\d\d)(?:[T ](?:[01]\d|2[0-3])(?::[0-5]\d){1,2})?$/;

/** Whether the text is a date that exists, in the one form that every culture reads alike. */
export function isIsoDate(text: string): boolean {
  const day = ISO_DATE.exec(text)?.[1];
  return day !== undefined && new Date(day).toJSON()?.startsWith(day) === true;
}
