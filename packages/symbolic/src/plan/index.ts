export { type Layout, type Plan, planOf } from './layout.ts'
export * from './shape.ts'
export { PANEL_BATCH } from './units.ts'
