const setupFiles = process.env.TIMERS === 'fake' ? ['vitest-fake-timers.mjs'] : []

export default { test: { globals: true, include: ['vitest.test.mjs'], setupFiles, testTimeout: 30_000 } }
