import { createPipeGrader } from '../../generator/core/query/piped-rows.ts';
import { DATA_RECEIVER } from '../../generator/core/query/search-index.ts';

// Published under search/, and loaded for the first query that has `accepts:` or `from:`.
Reflect.get(window, DATA_RECEIVER)(createPipeGrader);
