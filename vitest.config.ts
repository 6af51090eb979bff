import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/global-setup.ts',
    setupFiles: 'tests/support/seed.ts',
    // Most tests start real processes; these limits only catch a hang.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    // On two cores, a third worker uses the time in which another waits for a timeout or a shared site.
    maxWorkers: 3,
    // The files of one worker share loaded modules, and the process that runs the command line for them.
    isolate: false,
  },
});
