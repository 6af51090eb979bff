import { fold } from './names.ts';

export interface Shard {
  /** From 1. */
  number: number;
  of: number;
}

export const MOST_SHARDS = 256;

export function parseShard(text: string): Shard | undefined {
  const [number = 0, of = 0] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  return number >= 1 && number <= of && of <= MOST_SHARDS ? { number, of } : undefined;
}

/** The shard depends only on a hash of the name, so jobs that see different modules still agree on who reads which. */
export function isInShard(module: string, { number, of }: Shard): boolean {
  let hash = 0x811c9dc5;
  for (const character of fold(module)) hash = Math.imul(hash ^ (character.codePointAt(0) ?? 0), 0x01000193);
  // FNV-1a leaves its low bits poorly mixed, and the remainder depends on the low bits, so mix again.
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) % of === number - 1;
}
