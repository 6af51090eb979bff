import { writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { configJsonSchema, SCHEMA_FILE } from '../generator/cli/config/json-schema.ts';
import { packageFile } from '../generator/system/package.ts';

writeFileSync(packageFile(SCHEMA_FILE), JSON.stringify(configJsonSchema(), null, 2));
await execa('biome', ['format', '--write', SCHEMA_FILE], { cwd: packageFile(), preferLocal: true });
