import type { Parameter } from '../../../core/model/parameter.ts';
import type { CommonParameter } from '../../../core/query/search-index.ts';
import { describeCommonParameter } from '../../../views/built-in-parameters.ts';

/** The common parameters as search lists them. */
export const searchableCommonParameters = (commonParameters: Parameter[]): CommonParameter[] =>
  commonParameters.map(({ name, aliases }) => ({
    names: [name, ...aliases],
    description: describeCommonParameter(name),
  }));
