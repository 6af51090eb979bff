// Loaded before the command line in a checkout. With the cache on, Node need not start its TypeScript compiler.
import { enableCompileCache } from 'node:module';

enableCompileCache();
