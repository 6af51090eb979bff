import { readFileSync } from 'node:fs';
import { packageFile } from './package-root.ts';

export interface PackageManifest {
  name: string;
  version: string;
  engines: { node: string };
  files: string[];
}

/** This tool's own package.json. */
export const packageManifest = (): PackageManifest => JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
