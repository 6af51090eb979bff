import { expect, test } from 'vitest';
import { releaseTagsOf } from '../../generator/read/tags/tag-versions.ts';

/** Each tag is on a commit of its own, unless it is written `name@commit`. */
const releasesOf = (...tags) =>
  releaseTagsOf(tags.map((tag) => ({ name: tag.split('@')[0], commit: tag.split('@').at(-1) })));
const versionsOf = (...tags) => releasesOf(...tags).map(({ version }) => version);

test.each([
  ['v1.2.0', '1.2.0'],
  ['1.2.0', '1.2.0'],
  ['v.1.2.0', '1.2.0'],
  ['Shop.1.2.0', '1.2.0'],
  ['Contoso.Shop.v.10.2.0-beta.1', '10.2.0-beta.1'],
  ['releases/Shop/1.2', '1.2'],
  ['PS7Tools-v1.2', '1.2'],
  ['Shop2-1.2.0', '1.2.0'],
  ['Shop_1_2_0', '1.2.0'],
  ['v1-2-0-rc1', '1.2.0-rc1'],
  ['2024-01-15', '2024.01.15'],
  ['Shop2-3', '3'],
  ['v12', '12'],
  ['v.3', '3'],
  ['v3-beta1', '3-beta1'],
])('the tag %s gives %s', (name, version) => expect(versionsOf(name)).toEqual([version]));

test('tags that changed their style are all releases', () => {
  const tags = ['v.1.2.0', 'v1.10.0', 'Shop.1.3.0', 'v2', 'v0_9_0'];
  expect(versionsOf(...tags)).toEqual(['2', '1.10.0', '1.3.0', '1.2.0', '0.9.0']);
});

test('moving tags, and tags that only end in a number, are no releases', () => {
  expect(releasesOf('v1', 'v1.2@a', 'v1.2.3@a', 'v1.2.0', 'v1.1', 'v1.1.1', 'latest', 'build-17')).toMatchObject(
    ['v1.2.3', 'v1.2.0', 'v1.1.1', 'v1.1'].map((name) => ({ name, duplicates: [] })),
  );
  expect(versionsOf('1.2.0', '2024-01-15', '20240116')).toEqual(['1.2.0']);
});

test('of the tags that give one version, the same one is used in any order', () => {
  const tags = ['v1.2', 'v1.2.0', 'v1.2.0+7'];
  for (const ordered of [tags, tags.toReversed()])
    expect(releasesOf(...ordered)).toMatchObject([{ name: 'v1.2.0', duplicates: ['v1.2.0+7', 'v1.2'] }]);
});
