import { writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { configJsonSchema, SCHEMA_FILE } from '../generator/config/json-schema.ts';
import { packageFile } from '../generator/system/package-root.ts';

writeFileSync(packageFile(SCHEMA_FILE), JSON.stringify(configJsonSchema(), null, 2));
await execa('biome', ['format', '--write', SCHEMA_FILE], { cwd: packageFile(), preferLocal: true });
