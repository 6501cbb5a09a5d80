export { choleskyGradient, choleskyTangent, type DerivativeOptions } from './in-place.ts'
