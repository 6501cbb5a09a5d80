/** For the other Cholla packages. Nothing here is a stable interface. */
export { addStoredProduct } from './product.ts'
export { checkStored, isStored } from './shape.ts'
