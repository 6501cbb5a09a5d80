/** For the other Cholla packages. Nothing here is a stable interface. */
export { type MinimumDegreeOptions, minimumDegree } from './amd/minimum-degree.ts'
export { dissect } from './dissection/dissect.ts'
export { type Graph, graphOf, type Pattern, runningSum } from './graph.ts'
export { reverseCuthillMcKee } from './rcm.ts'
export { checkIndexable, Workspace } from './workspace.ts'
