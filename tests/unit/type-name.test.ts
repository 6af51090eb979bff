import { expect, test } from 'vitest';
import { expandAccelerator } from '../../generator/core/model/accelerators.ts';
import {
  collectionElement,
  isListType,
  parseTypeName,
  withoutArray,
  withoutAssemblies,
  withoutNullable,
} from '../../generator/core/model/type-name.ts';

test.each([
  ['string', 'string', 'string', [], false, ''],
  ['byte[,][]', 'byte', 'byte', [], false, '[,][]'],
  ['Nullable[int]', 'int', 'int', [], true, ''],
  ['System.Nullable[System.Int32][]', 'System.Int32', 'System.Int32', [], true, '[]'],
  ['Shop.Nullable[int]', 'Shop.Nullable[int]', 'Shop.Nullable', ['int'], false, ''],
  ['Func[A[,], Pair[B,C]][]', 'Func[A[,], Pair[B,C]]', 'Func', ['A[,]', 'Pair[B,C]'], false, '[]'],
  ['String or Uri', 'String or Uri', 'String or Uri', [], false, ''],
  ['', '', '', [], false, ''],
])('parses the type name "%s"', (type, item, name, typeArguments, isNullable, arraySuffix) => {
  expect(parseTypeName(type)).toEqual({ item, name, typeArguments, isNullable, arraySuffix });
});

test('unwraps one level at a time', () => {
  expect(withoutArray('byte[][]')).toBe('byte[]');
  expect(withoutNullable('Nullable[int]')).toBe('int');
  expect(withoutNullable('Nullable[int][]')).toBe('Nullable[int][]');
  expect(collectionElement('System.Collections.Generic.List[int[]]')).toBe('int[]');
  expect(collectionElement('List[int][]')).toBeUndefined();
});

test('tells lists from single values', () => {
  const types = ['int', 'Nullable[int]', 'Nullable[int][]', 'List[int]', 'Dictionary[int,int]'];
  expect(types.filter(isListType)).toEqual(['Nullable[int][]', 'List[int]']);
});

test('expands accelerators in any letter case, and nothing else', () => {
  expect(['Int', 'Parcel', 'constructor'].map(expandAccelerator)).toEqual(['int32', undefined, undefined]);
});

test('removes assembly names from type arguments', () => {
  expect(withoutAssemblies('List`1[[System.String, mscorlib, Version=4.0.0.0]]')).toBe('List`1[System.String]');
});
