import fc from 'fast-check'

// A fixed seed makes a failure repeat. Set CHOLLA_SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.CHOLLA_SEED ?? 1924), numRuns: 60 })
