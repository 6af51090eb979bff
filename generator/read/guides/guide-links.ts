import { dirname, join, posix, relative, resolve } from 'node:path';
import type { DeadLink } from '../../core/model/guide.ts';
import { fold } from '../../core/model/names.ts';
import { guideAddress, moduleAddress, repositoryAddress } from '../../core/prose/guide-addresses.ts';
import { decodeUrlPart, formatHelpAddress } from '../../core/prose/help-links.ts';
import { PICTURE_TYPES } from '../../core/prose/pictures.ts';
import { COMMENTS } from '../../core/prose/tree.ts';
import { statOf } from '../../system/file-tree.ts';
import { foldersAbove, isInside } from '../../system/paths.ts';
import { HelpFolders } from '../files/help-folders.ts';
import { type Attachments, isRemote } from '../markdown/attachments.ts';
import { definitionsIn, type Edit, edited, endOf, readdressed, startOf } from '../markdown/edits.ts';
import { createReaddress } from '../markdown/links.ts';
import { isIndexFile, MARKDOWN_FILE, stemOf } from './guide-files.ts';
import type { GuideText } from './guide-text.ts';
import { pathIn } from './project.ts';
import type { HelpFile, ReferencePages } from './reference-pages.ts';

export interface LinkedGuide {
  file: string;
  project: string;
  path: string;
  fields: Map<string, string>;
  text: GuideText;
}

export interface LinkTargets {
  /** In reading order. */
  guides: LinkedGuide[];
  pages: ReferencePages;
  /** What a Markdown file that is no guide is, with the headings that its page has. */
  helpIn(file: string): (HelpFile & Partial<Pick<GuideText, 'findAnchor'>>) | undefined;
  attachments: Attachments;
  /** For a file that may be read away from its repository. */
  keepsDeadLinks?: boolean;
}

/** `address` is what the entry holds. A link with a dead anchor still leads to its page. */
type Resolved = { address: string; dead?: DeadLink['kind'] };

const PAGE_ENDINGS = ['', '.md', '.mdx', '.markdown', '/index.md', '/index.mdx', '/README.md'];

/** The addresses under which Docusaurus or Jekyll served a guide, from their site's root. */
function routesOf({ path, fields, file, project }: LinkedGuide): string[] {
  // `--guides` may name only some parts of the folder that the old site served.
  const served = /(?:^|\/)docs?\/(.+)\.\w+$/i.exec(pathIn(project, file))?.[1] ?? path;
  return [...new Set([served, path])].flatMap((one) => routesAt(one, fields));
}

function routesAt(path: string, fields: LinkedGuide['fields']): string[] {
  const own = path.replace(/(?<=^|\/)\d+[-_. ]+(?=\D)/g, '');
  const given = ['permalink', 'slug', 'id'].flatMap((key) => fields.get(key) || []);
  return [
    ...given.map((route) => (route.startsWith('/') ? route : posix.join(posix.dirname(own), route))),
    isIndexFile(own) ? posix.dirname(own) : own,
  ].map(routeOf);
}

const routeOf = (path: string): string => fold(posix.join('/', path)).replace(/(\/index)?(\.html?|\.mdx?)$|\/$/, '');

/** Finds where the links of guides lead, as GitHub, MkDocs, Docusaurus or Jekyll would have it. */
export class GuideLinks {
  readonly #targets: LinkTargets;
  readonly #byFile: Map<string, LinkedGuide>;
  readonly #byRoute: Map<string, LinkedGuide>;
  readonly #folders = new HelpFolders('');
  readonly #spelled = new Map<string, string | undefined>();
  readonly #asHelp = createReaddress(new Map(), () => undefined);

  constructor(targets: LinkTargets) {
    this.#targets = targets;
    this.#byFile = new Map(targets.guides.map((guide) => [guide.file, guide]));
    this.#byRoute = new Map(
      targets.guides.toReversed().flatMap((guide) => routesOf(guide).map((route) => [route, guide])),
    );
  }

  /** The guide's Markdown, in which every link holds an address that needs no file. */
  rewrite(guide: LinkedGuide, onDead: (kind: DeadLink['kind'], address: string) => void): string {
    const { markdown, nodes } = guide.text;
    const defined = definitionsIn(nodes);
    const edits = nodes.flatMap((node): Edit[] => {
      const [start, end] = [startOf(node), endOf(node)];
      if (node.type === 'definition' || (node.type === 'html' && COMMENTS.test(node.value))) return [[start, end, '']];
      if ((node.type !== 'link' && node.type !== 'linkReference') || markdown[start] !== '[') return [];
      const written = node.type === 'link' ? node.url : (defined.get(node.identifier) ?? '');
      const { address, dead } = this.#resolve(written, guide);
      if (dead) onDead(dead, written);
      return node.type === 'link' && address === written ? [] : [readdressed(node, address)];
    });
    return edited(markdown, edits)
      .replace(/^\s*\n/, '')
      .trimEnd();
  }

  #resolve(written: string, from: LinkedGuide): Resolved {
    if (written.startsWith('xref:')) return { address: this.#asHelp(written) };
    if (written.startsWith('//')) return { address: `https:${written}` };
    if (isRemote(written) || written === '') return { address: written };
    const [place = '', fragment = ''] = written.split('#').map(decodeUrlPart);
    const path = place
      .replace(/\?.*/s, '')
      .replaceAll('\\', '/')
      .replace(/^(~|@site)\//, '/');
    if (path === '') {
      const slug = from.text.findAnchor(fragment);
      return { address: slug ? `#${encodeURIComponent(slug)}` : '', dead: slug === undefined ? 'anchor' : undefined };
    }

    const places = this.#placesOf(path, from).map((one) => resolve(one));
    const endings = (one: string): string[] =>
      PAGE_ENDINGS.map((ending) => (ending ? one.replace(/(\/index)?\.html?$|\.mdx?$/i, '') : one) + ending);
    const tries = places.flatMap(endings);
    const exact = tries.map((one) => this.#byFile.get(one)).find(Boolean);
    if (exact) return this.#toGuide(exact, fragment);
    const found = tries.flatMap((one) => this.#existing(one, from.project) ?? []);
    const file = found.find((one) => this.#byFile.has(one)) ?? found.find((one) => statOf(one)?.isFile());
    if (file) return this.#toFile(file, fragment, from);

    // Pages that the old site made as it was built have no file.
    const name = stemOf(posix.basename(path.replace(/(\/index)?\.html?$/i, '')));
    const routed = this.#routed(path, from);
    if (routed) return this.#toGuide(routed, fragment);
    const module = this.#targets.pages.moduleOf(name);
    if (module && !found[0]) return this.#toHelp({ kind: 'command', name, module }, fragment);
    const [folder] = found;
    if (!folder) {
      const beside = places.at(-1) as string;
      const isKept = this.#targets.keepsDeadLinks && !path.startsWith('/') && isInside(from.project, beside);
      return { address: isKept ? repositoryAddress(pathIn(from.project, beside), fragment) : '', dead: 'link' };
    }
    const first = this.#targets.guides.find((guide) => isInside(folder, guide.file));
    return first && folder !== from.project
      ? this.#toGuide(first, '')
      : { address: repositoryAddress(pathIn(from.project, folder), '') };
  }

  #placesOf(path: string, { file, project }: LinkedGuide): string[] {
    if (path.startsWith('/'))
      return [...foldersAbove(file)]
        .filter((one) => isInside(project, one))
        .flatMap((one) => [join(one, path), join(one, 'static', path)]);
    const beside = join(dirname(file), path);
    // MkDocs serves a page as a folder, so an address that names no file has one more step up.
    return MARKDOWN_FILE.test(path) || isIndexFile(file) ? [beside] : [join(dirname(file), 'page', path), beside];
  }

  /** As it is spelled on disk. */
  #existing(path: string, project: string): string | undefined {
    const steps = relative(project, path).split(/[\\/]/);
    if (!isInside(project, path) || steps.includes('.git')) return undefined;
    if (!this.#spelled.has(path)) this.#spelled.set(path, this.#folders.follow(project, steps));
    return this.#spelled.get(path);
  }

  #routed(path: string, from: LinkedGuide): LinkedGuide | undefined {
    const [own = ''] = routesOf(from);
    if (!path.startsWith('/'))
      return [posix.dirname(own), own].map((base) => this.#byRoute.get(routeOf(posix.join(base, path)))).find(Boolean);
    // The old site may have had a prefix, such as /docs or /repository/docs.
    const steps = routeOf(path).split('/').slice(1);
    return [0, 1, 2]
      .map((skipped) =>
        skipped < Math.max(steps.length, 1) ? this.#byRoute.get(routeOf(steps.slice(skipped).join('/'))) : undefined,
      )
      .find(Boolean);
  }

  #toGuide({ path, text }: LinkedGuide, fragment: string): Resolved {
    const slug = text.findAnchor(fragment);
    return { address: guideAddress(path, slug ?? ''), dead: slug === undefined ? 'anchor' : undefined };
  }

  #toFile(file: string, fragment: string, from: LinkedGuide): Resolved {
    const guide = this.#byFile.get(file);
    if (guide) return this.#toGuide(guide, fragment);
    const help = MARKDOWN_FILE.test(file) ? this.#targets.helpIn(file) : undefined;
    if (help?.module) return this.#toHelp(help, fragment);
    const isPicture = PICTURE_TYPES.some((type) => fold(file).endsWith(`.${type}`));
    const picture =
      isPicture && this.#targets.attachments.picture(encodeURI(pathIn(dirname(from.file), file)), from.file);
    return { address: picture || repositoryAddress(pathIn(from.project, file), fragment) };
  }

  #toHelp(
    { kind, name, module, findAnchor }: NonNullable<ReturnType<LinkTargets['helpIn']>>,
    written: string,
  ): Resolved {
    if (kind === 'module') return { address: moduleAddress(module) };
    const fragment = kind === 'topic' ? findAnchor?.(written) : fold(written);
    return {
      address: formatHelpAddress({ name, module, fragment: fragment ?? '' }),
      dead: fragment === undefined ? 'anchor' : undefined,
    };
  }
}
