export { type NativeOptions, nativeKernels } from './native-kernels.ts'
