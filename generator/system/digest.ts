import { hash } from 'node:crypto';

/** Names contents, for telling whether they changed. */
export const digest = (contents: string | Uint8Array): string => hash('sha256', contents, 'base64url').slice(0, 22);

export const digestOf = (value: unknown): string => digest(JSON.stringify(value) ?? '');
