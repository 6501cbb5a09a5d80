export { type Analysis, type AnalyzeOptions, analyze } from './analyze.ts'
export type { Ordering } from './ordering.ts'
