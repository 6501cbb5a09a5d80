export { type Layout, type PanelSize, type Plan, planOf } from './layout.ts'
export { cutTree } from './pieces.ts'
export * from './shape.ts'
export { PANEL_BATCH, WORK_AREA } from './units.ts'
