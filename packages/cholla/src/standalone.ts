/** The library as one module that imports no package, for a page without a bundler. */
export * from './index.ts'
export * from './io.ts'
