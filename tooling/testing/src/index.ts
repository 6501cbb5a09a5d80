export * from './corpus.ts'
export * from './dense-checks.ts'
export * from './dense-generators.ts'
export * from './errors.ts'
