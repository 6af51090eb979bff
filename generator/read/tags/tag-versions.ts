import { compareNames } from '../../core/model/names.ts';
import { compareVersions } from '../../core/model/versions.ts';

export interface GitTag {
  name: string;
  commit: string;
}

export interface ReleaseTag extends GitTag {
  version: string;
  /** The other tags that give the same version, and are left out. */
  duplicates: string[];
}

/** The ways to end a tag's name in a version, the least ambiguous first. */
const VERSION_FORMS = [
  // `1.2.0-beta` in `v1.2.0-beta` or `Shop.1.2.0-beta`. It needs a dot, so the 7 in `PS7Tools-v1.2` is not the version.
  /(?<!\d\.?)(?<numbers>\d+(\.\d+)+)(?<label>[\w.+-]*)$/,
  // `1_2_0` in `Shop_1_2_0`, or `1-2-0-rc1` in `v1-2-0-rc1`. A digit that ends a word, as in `Shop2-3`, starts none.
  /(?<=(^|[\W_])v?)(?<numbers>\d+([_-]\d+)+)(?<label>-?(alpha|beta|pre|rc)[\w.]*)?$/i,
  // `3` in `v3`, or `3-beta1` in `v3-beta1`.
  /(?<numbers>\d+)(?<label>-?(alpha|beta|pre|rc)[\w.]*)?$/i,
];

interface VersionedTag extends GitTag {
  version: string;
  numbers: string[];
  /** The part of the name before the version. */
  prefix: string;
  /** The index in `VERSION_FORMS`. */
  form: number;
}

function withVersion(tag: GitTag): VersionedTag | undefined {
  for (const [form, pattern] of VERSION_FORMS.entries()) {
    const match = pattern.exec(tag.name);
    if (!match) continue;
    const numbers = match.groups?.numbers?.split(/\D/) ?? [];
    const version = numbers.join('.') + (match.groups?.label ?? '');
    return { ...tag, version, numbers, prefix: tag.name.slice(0, match.index), form };
  }
  return undefined;
}

/** Whether a tag only follows the latest release of a series: `v1` beside `v1.2.3`, or `v1.2` on that commit. */
function isMovingTag({ version, numbers, commit }: VersionedTag, tags: VersionedTag[]): boolean {
  if (numbers.length > 2) return false;
  return tags.some(
    (other) => (numbers.length === 1 || other.commit === commit) && other.version.startsWith(`${version}.`),
  );
}

/** The tags that name a release: one for each version, the latest first. */
export function releaseTagsOf(tags: GitTag[]): ReleaseTag[] {
  const versioned = tags.flatMap((tag) => withVersion(tag) ?? []);
  // Beside `v1.2.0`, the tag `v2` is a release too, but `build-17` is not, nor is `2024-01-15` beside `1.2.0`.
  const bestForm = VERSION_FORMS.findIndex((_, index) => versioned.some(({ form }) => form === index));
  const prefixes = new Set(versioned.filter(({ form }) => form === bestForm).map(({ prefix }) => prefix));
  const candidates = versioned.filter(({ form, prefix }) => form === bestForm || (prefix && prefixes.has(prefix)));
  // Of `v1.2` and `v1.2.0`, the longer is used, since the shorter may have been moved.
  const latestFirst = candidates
    .filter((tag) => !isMovingTag(tag, candidates))
    .sort(
      (a, b) =>
        compareVersions(b.version, a.version) || b.numbers.length - a.numbers.length || compareNames(a.name, b.name),
    );
  const releases: ReleaseTag[] = [];
  for (const { name, commit, version } of latestFirst) {
    const previous = releases.at(-1);
    if (previous && compareVersions(version, previous.version) === 0) previous.duplicates.push(name);
    else releases.push({ name, commit, version, duplicates: [] });
  }
  return releases;
}
