import { runAstro } from './astro-cli.ts';

// `astro check` covers every TypeScript file that tsconfig.json includes, as well as the components.
if ((await runAstro(['check', '--minimumSeverity', 'warning'], 'inherit')).failed) process.exitCode = 1;
