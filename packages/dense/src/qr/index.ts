export { type DenseQrOptions, denseQr, type QrFactor } from './factor.ts'
