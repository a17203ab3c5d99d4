import { defineConfig } from 'vitest/config';

// The install tests need the network and minutes: `npm run test:install` picks them with `--mode install`.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'install' ? ['test/install/**/*.test.ts'] : ['test/**/*.test.ts'],
    exclude: mode === 'install' ? [] : ['test/install/**'],
    globalSetup: ['test/support/global-setup.ts'],
    maxWorkers: '100%',
    // Only a hang should fail, however busy the machine.
    testTimeout: mode === 'install' ? 600_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
