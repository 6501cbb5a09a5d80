/** For the other Cholla packages. Nothing here is a stable interface. */
export { analysisFor } from './structure.ts'
