export { default } from './tooling/build/vitest.preset.ts'
