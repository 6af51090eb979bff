import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';

const SYNONYMS = new Map(
  Object.entries({
    int: 'int32',
    uint: 'uint32',
    long: 'int64',
    ulong: 'uint64',
    short: 'int16',
    ushort: 'uint16',
    bool: 'boolean',
    float: 'single',
    bigint: 'biginteger',
    switch: 'switchparameter',
    xml: 'xmldocument',
    ordered: 'ordereddictionary',
    // A parameter of any of these takes every value.
    pscustomobject: 'object',
    psobject: 'object',
  }),
);

const LONGEST_TYPE = 2000;

/** One spelling for each type: no namespaces, assemblies, arities or Nullable, which help tools write at will. */
const plainType = (type: string): string =>
  fold(type)
    .replace(/\[([\w.+]+(?:\[\])?), [\w.]+, version=[^\]]*\]/g, '$1')
    .replace(/`\d+|\?$/g, '')
    .replaceAll('<', '[')
    .replaceAll('>', ']')
    .replaceAll(', ', ',')
    .replace(/^\[(.+)\]$/, '$1')
    .replace(/[\w.+]+/g, (name) => {
      const last = name.replace(/^.*[.+]/, '');
      return SYNONYMS.get(last) ?? last;
    })
    .replace(/^nullable\[(\w+)\]/, '$1');

/** Whether help's word for a parameter's type surely means another type. */
export function namesOtherType(written: string, { type, fullType }: Parameter): boolean {
  if (written.length > LONGEST_TYPE) return false;
  const claimed = plainType(written);
  // Words such as "String or Uri" are prose, and a bare Nullable says nothing.
  if (!/^[\w[\],]+$/.test(claimed) || /^nullable(\[\])?$/.test(claimed)) return false;
  // Some tools leave out the arguments of a generic type.
  const spellings = [type, fullType].map(plainType).flatMap((own) => [own, own.replace(/\[\w.*\](?=(\[\])?$)/, '')]);
  return !spellings.includes(claimed);
}
