import { defineConfig } from 'vitest/config';

// `npm test` leaves these folders of test/ out, and `--mode FOLDER` runs one. The install tests need the network and
// minutes; the others need the programs in which people see findings, such as a browser.
const MODES = ['install', 'clients'];

export default defineConfig(({ mode }) => ({
  test: {
    include: MODES.includes(mode) ? [`test/${mode}/**/*.test.ts`] : ['test/**/*.test.ts'],
    exclude: MODES.includes(mode) ? [] : MODES.map((folder) => `test/${folder}/**`),
    globalSetup: ['test/support/global-setup.ts'],
    maxWorkers: '100%',
    // Only a hang should fail, however busy the machine.
    testTimeout: mode === 'install' ? 600_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
