import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The package finds itself by name, which holds for its sources and for the compiled copy under lib/.
const root = dirname(createRequire(import.meta.url).resolve('cmdlet-atlas/package.json'));

export const packageFile = (...path: string[]): string => join(root, ...path);

/** True in a checkout, where the sources run as they are and may have changed since they were compiled. */
export const runsFromSource = import.meta.url.endsWith('.ts');

export interface PackageManifest {
  name: string;
  version: string;
  engines: { node: string };
  files: string[];
}

/** This tool's own package.json. */
export const packageManifest = (): PackageManifest => JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
