import { createSearch } from '../../generator/core/query/ranking.ts';
import { DATA_RECEIVER } from '../../generator/core/query/search-index.ts';

// Published under search/ and loaded with the search data, because the ranking and its vocabulary would make every
// page heavier.
Reflect.get(window, DATA_RECEIVER)(createSearch);
