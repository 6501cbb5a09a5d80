export {
  type CustomKernels,
  type KernelChoice,
  type KernelSet,
  LEAF_SIZE,
  type Operation,
  type PivotRule,
  type PivotScaling,
  type Placement,
  type ProductForm,
  type RankForm,
  type TriangleProductForm,
  type TriangularForm,
} from './contract.ts'
export { kernelSet } from './select.ts'
