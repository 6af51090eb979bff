import { series } from '../../core/model/wording.ts';
import { isInside } from '../../system/paths.ts';
import type { RawCommand, RawModule } from './raw-facts.ts';

export const FOR_WINDOWS_POWERSHELL =
  'Made for Windows PowerShell, and not marked as working in PowerShell 7. Take a second snapshot with --pwsh powershell, and add it with --merge.';

const MAX_LISTED_NAMES = 5;
const ONLY_PROXIES =
  'only proxies for commands in another session, without their types and parameter sets. Take a snapshot where they run: for Windows PowerShell, with --pwsh powershell.';

/** Leaves out the functions of implicit remoting, which is also how PowerShell 7 loads Windows PowerShell's modules. */
export function withoutProxies(module: RawModule): RawModule {
  const folders = module.loaded.filter(({ proxy }) => proxy).map(({ base }) => base);
  const isProxy = ({ file }: RawCommand): boolean => folders.some((folder) => file && isInside(folder, file));
  const proxies = module.commands.filter(isProxy).map(({ name }) => name);
  if (proxies.length === 0) return module;
  if (proxies.length === module.commands.length) throw new Error(`It has ${ONLY_PROXIES}`);
  const names = proxies.length > MAX_LISTED_NAMES ? [...proxies.slice(0, MAX_LISTED_NAMES - 1), 'others'] : proxies;
  return {
    ...module,
    commands: module.commands.filter((command) => !isProxy(command)),
    problems: [...module.problems, `For ${series(names, 'and')} it has ${ONLY_PROXIES}`],
  };
}
