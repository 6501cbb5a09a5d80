/** From the `kernels` option to a kernel set, in the calling thread and in its helpers. */
import { ChollaError, type DType } from '@cholla/core'
import { checkChoice, DTYPES, invalidArgument } from '@cholla/core/internal'
import type { CustomKernels, KernelChoice, KernelSet } from './contract.ts'
import { createReferenceKernels } from './reference/kernels.ts'
import { createSimdKernels } from './simd/kernels.ts'

type SetsByDType = Partial<Record<DType, KernelSet>>

const defaults: SetsByDType = {}
const simd: SetsByDType = {}
const reference: SetsByDType = {}
const custom = new WeakMap<CustomKernels, SetsByDType>()

/** The kernels of a choice, made once in each thread. The default is SIMD, or the reference where that cannot run. */
export function kernelSet<D extends DType>(dtype: D, choice?: KernelChoice): KernelSet<D>
export function kernelSet(dtype: DType, choice?: KernelChoice): KernelSet {
  checkChoice('dtype', dtype, DTYPES)
  const sets = setsOf(choice)
  sets[dtype] ??= create(dtype, choice)
  return sets[dtype]
}

function setsOf(choice: KernelChoice | undefined): SetsByDType {
  if (choice === undefined) return defaults
  if (choice === 'simd') return simd
  if (choice === 'reference') return reference
  checkCustom('kernels', choice)
  const sets = custom.get(choice) ?? {}
  custom.set(choice, sets)
  return sets
}

function checkCustom(name: string, value: unknown): asserts value is CustomKernels {
  const candidate = value as CustomKernels | null | undefined
  if (typeof candidate?.name !== 'string' || typeof candidate.create !== 'function') {
    throw invalidArgument(name, "'simd', 'reference' or an object with a name and a create function", value)
  }
  if (candidate.module !== undefined && !(typeof candidate.module === 'string' && URL.canParse(candidate.module))) {
    throw invalidArgument(`${name}.module`, 'an absolute URL, such as import.meta.url', candidate.module)
  }
}

function create(dtype: DType, choice: KernelChoice | undefined): KernelSet {
  if (choice === 'simd') return createSimdKernels(dtype)
  if (choice === 'reference') return createReferenceKernels(dtype)
  if (choice !== undefined) return overlay(kernelSet(dtype), choice)
  try {
    return kernelSet(dtype, 'simd')
  } catch (error) {
    if (!(error instanceof ChollaError)) throw error
    return kernelSet(dtype, 'reference')
  }
}

function overlay(base: KernelSet, choice: CustomKernels): KernelSet {
  const replacements = choice.create(base)
  if (typeof replacements !== 'object' || replacements === null) {
    throw invalidArgument('The result of kernels.create', 'an object', replacements)
  }
  const given = Object.entries(replacements).filter(([, value]) => value !== undefined)
  for (const [key, value] of given) {
    checkChoice('A key in the result of kernels.create', key, Object.keys(base))
    const type = typeof Reflect.get(base, key)
    if (typeof value !== type) throw invalidArgument(`The kernel ${key}`, `of type ${type}`, value)
  }
  return { ...base, ...Object.fromEntries(given), name: choice.name, dtype: base.dtype }
}

/** What a helper needs to get the same kernels: the name of a built-in set, or the URL of a module. */
export type KernelSource = 'simd' | 'reference' | { readonly module: string }

/** Undefined for custom kernels that name no module, which only the calling thread can run. */
export function kernelSource(dtype: DType, choice?: KernelChoice): KernelSource | undefined {
  if (typeof choice === 'object') return choice.module === undefined ? undefined : { module: choice.module }
  return kernelSet(dtype, choice).name === 'simd' ? 'simd' : 'reference'
}

export async function loadKernels(dtype: DType, source: KernelSource): Promise<KernelSet> {
  if (typeof source === 'string') return kernelSet(dtype, source)
  const loaded = await import(/* @vite-ignore */ /* webpackIgnore: true */ source.module).catch((cause) => {
    throw new ChollaError('BACKEND_UNAVAILABLE', `A worker cannot load the kernels at ${source.module}: ${cause}`)
  })
  checkCustom(`The default export of ${source.module}`, loaded.default)
  return kernelSet(dtype, loaded.default)
}
