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
const outlines = new WeakMap<KernelSet, string>()
const absoluteUrls = new Set<string>()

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
    const object =
      value === 'native' ? 'nativeKernels() of @cholla/kernels-native' : 'an object with a name and a create function'
    throw invalidArgument(name, `'simd', 'reference' or ${object}`, value)
  }
  if (candidate.module !== undefined && !isAbsoluteUrl(candidate.module)) {
    throw invalidArgument(`${name}.module`, 'an absolute URL, such as import.meta.url', candidate.module)
  }
}

/** A data URL may hold a whole module, which takes longer to parse than a small matrix to factor. */
function isAbsoluteUrl(value: unknown): boolean {
  if (typeof value !== 'string') return false
  if (!absoluteUrls.has(value) && URL.canParse(value)) absoluteUrls.add(value)
  return absoluteUrls.has(value)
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
  if (!isPlainObject(replacements)) {
    const expected = 'a plain object of kernels (no promise or class instance)'
    throw invalidArgument('The result of kernels.create', expected, replacements)
  }
  const given = Object.entries(replacements).filter(([, value]) => value !== undefined)
  for (const [key, value] of given) {
    checkChoice('A key in the result of kernels.create', key, Object.keys(base))
    const type = typeof Reflect.get(base, key)
    if (typeof value !== type) throw invalidArgument(`The kernel ${key}`, `of type ${type}`, value)
  }
  return { ...base, ...Object.fromEntries(given), name: choice.name, dtype: base.dtype }
}

function isPlainObject(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype)
  )
}

/** What a helper needs to get the same kernels: the name of a built-in set, or a module and what it must give. */
export type KernelSource = 'simd' | 'reference' | { readonly module: string; readonly outline: string }

/** Undefined for custom kernels that name no module, which only the calling thread can run. */
export function kernelSource(dtype: DType, choice?: KernelChoice): KernelSource | undefined {
  const kernels = kernelSet(dtype, choice)
  if (typeof choice !== 'object') return kernels.name === 'simd' ? 'simd' : 'reference'
  return choice.module === undefined ? undefined : { module: choice.module, outline: outlineOf(kernels) }
}

/** The name of a custom set and the kernels that it replaces. */
function outlineOf(kernels: KernelSet): string {
  let outline = outlines.get(kernels)
  if (outline === undefined) {
    const base = kernelSet(kernels.dtype)
    const keys = Object.keys(base) as (keyof KernelSet)[]
    const replaced = keys.filter((key) => key !== 'name' && kernels[key] !== base[key])
    outline = `'${kernels.name}' with {${replaced.join(', ')}}`
    outlines.set(kernels, outline)
  }
  return outline
}

export async function loadKernels(dtype: DType, source: KernelSource): Promise<KernelSet> {
  return kernelSet(dtype, await loadChoice(dtype, source))
}

/** The `kernels` option that gives a worker the same kernels as its caller has. */
export async function loadChoice(dtype: DType, source: KernelSource): Promise<KernelChoice> {
  if (typeof source === 'string') return source
  const loaded = await import(/* @vite-ignore */ /* webpackIgnore: true */ source.module).catch((cause) => {
    throw new ChollaError('BACKEND_UNAVAILABLE', `A worker cannot load the kernels at ${source.module}: ${cause}`)
  })
  checkCustom(`The default export of ${source.module}`, loaded.default)
  const choice = withModule(loaded.default, source.module)
  const outline = outlineOf(kernelSet(dtype, choice))
  if (outline === source.outline) return choice
  const message = `The kernels are ${source.outline}, but their module gives a worker ${outline}`
  throw new ChollaError('INVALID_ARGUMENT', `${message}. A set that is made from another needs a module of its own`)
}

const named = new WeakMap<CustomKernels, CustomKernels>()

/** A module's own export need not name it, but without the name the leader of an async call would get no helpers. */
function withModule(choice: CustomKernels, module: string): CustomKernels {
  if (choice.module === module) return choice
  const known = named.get(choice) ?? { name: choice.name, module, create: (base) => choice.create(base) }
  named.set(choice, known)
  return known
}
