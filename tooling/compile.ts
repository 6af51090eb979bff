import { compileSiteIfStale } from './site-compiler.ts';

await compileSiteIfStale();
