/** For the other Cholla packages. Nothing here is a stable interface. */
export { MAX_PANEL_ROWS, SCRATCH_ENTRIES } from './contract.ts'
export * from './exchange.ts'
export * from './forms.ts'
export * from './scratch.ts'
export { type KernelSource, kernelSource, loadChoice, loadKernels } from './select.ts'
