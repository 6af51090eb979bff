import { isCatchAll, PROVIDER_PROPERTIES } from '../../core/binding/pipeline-types.ts';
import { fold } from '../../core/model/names.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import type { ReflectedType, TypeData } from '../pwsh/raw-types.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';
import { reflectedDraft } from './reflected.ts';
import { TypeDataIndex } from './type-data.ts';
import type { TypeDraft } from './type-draft.ts';
import { addMembers } from './type-draft.ts';

/** Runs a script in the inspector, a PowerShell process that has imported no module, and returns its messages. */
export type RunInInspector = (script: string, fields: string[]) => Promise<unknown[]>;

export async function runInInspector(
  pool: WorkerPool,
  script: string,
  fields: string[],
  seconds: number,
): Promise<unknown[]> {
  const messages: unknown[] = [];
  await pool.runScript(script, { fields, seconds, onMessage: (message) => void messages.push(message) });
  return messages;
}

type ShippedTypesReply = TypeData & { reflected: (ReflectedType & { asked: string })[] };

// The types to which a provider adds PSPath and its other properties.
const PROVIDER_ITEM = /^(System\.IO\.(File|Directory|FileSystem)Info|Microsoft\.Win32\.RegistryKey)$/;

/** The types of .NET and PowerShell. They are the same for every module, so each is asked for once in a snapshot. */
export class ShippedTypes {
  readonly #known = new Map<string, Promise<Map<string, TypeDraft>>>();

  /** Copies of the drafts of the named types, by folded name. Unknown types are left out. */
  async describe(names: string[], ask: RunInInspector): Promise<Map<string, TypeDraft>> {
    // With brackets or a comma, a name could make PowerShell load an assembly.
    const wanted = [...new Set(names.filter((name) => /^[\w.+]+$/.test(name) && !isCatchAll(name)).map(fold))];
    const unknown = wanted.filter((name) => !this.#known.has(name));
    if (unknown.length > 0) {
      const pending = this.#read(unknown, ask);
      for (const name of unknown) this.#known.set(name, pending);
    }
    const found = await Promise.all(
      wanted.map(async (name) => [name, (await this.#known.get(name))?.get(name)] as const),
    );
    return new Map(found.flatMap(([name, draft]) => (draft ? [[name, structuredClone(draft)]] : [])));
  }

  async #read(names: string[], ask: RunInInspector): Promise<Map<string, TypeDraft>> {
    const [reply] = (await ask('shipped-types.ps1', names)) as [ShippedTypesReply];
    const data = new TypeDataIndex([reply]);
    const providerProperties = Object.entries(PROVIDER_PROPERTIES).map(([name, type]) =>
      memberOf({ kind: 'property', name, type }),
    );
    return new Map(
      reply.reflected.map((type) => {
        const draft = data.extend(reflectedDraft(type));
        if (PROVIDER_ITEM.test(draft.name)) addMembers(draft, providerProperties);
        return [type.asked, draft];
      }),
    );
  }
}
