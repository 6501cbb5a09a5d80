export { factorRaster, factorTotals } from './factor.ts'
export { matrixRaster, type Raster, type RasterSize, shadesOf } from './raster.ts'
