import type { Parameter } from './parameter.ts';

/** The provider for which an entry's own `parameterSets` hold. */
export const DEFAULT_PROVIDER = 'FileSystem';

export const existsIn = ({ providers }: Pick<Parameter, 'providers'>, provider: string): boolean =>
  providers.length === 0 || providers.includes(provider);
