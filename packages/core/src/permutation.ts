import { checkNumbers } from './arguments.ts'
import { ChollaError, invalidArgument } from './errors.ts'

export function identityPermutation(order: number): Int32Array {
  const permutation = new Int32Array(order)
  for (let k = 0; k < order; k++) permutation[k] = k
  return permutation
}

/** A copy of `value`, which must hold each of 0 … n − 1 once. */
export function checkedPermutation(name: string, value: unknown, n: number): Int32Array {
  checkNumbers(name, value)
  if (value.length !== n) throw invalidArgument(name, `a permutation of length ${n}`, value)
  const seen = new Uint8Array(n)
  for (let k = 0; k < n; k++) {
    const index = value[k]
    if (seen[index] === undefined) throw invalidArgument(`${name}[${k}]`, `a whole number from 0 to ${n - 1}`, index)
    if (seen[index]) throw new ChollaError('INVALID_ARGUMENT', `${name} is not a permutation: ${index} occurs twice`)
    seen[index] = 1
  }
  return new Int32Array(value)
}
