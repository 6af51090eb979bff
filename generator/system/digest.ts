import { hash } from 'node:crypto';

// 22 characters of Base64 hold 132 bits.
const DIGEST_LENGTH = 22;

/** A short hash, for detecting whether contents have changed. */
export const digest = (contents: string | Uint8Array): string =>
  hash('sha256', contents, 'base64url').slice(0, DIGEST_LENGTH);

/** The digest of a value as JSON. */
export const digestOf = (value: unknown): string => digest(JSON.stringify(value) ?? '');
