import type { DType } from '@cholla/core'
import { checkOptionKeys } from '@cholla/core/internal'
import { type Execution, executionFor } from '@cholla/dense/internal'
import { agreed } from './agree.ts'
import type { Group } from './binding/communicator.ts'
import type { DistributedOptions } from './factor.ts'

/** Keeps the first failure of a rank's arithmetic and skips the rest, while the rank goes on with its messages. */
export class Guard {
  /** Its kernels never throw. */
  readonly execution: Execution
  #failure: { readonly error: unknown } | undefined

  constructor(
    private readonly group: Group,
    dtype: DType,
    options: DistributedOptions,
  ) {
    checkOptionKeys(options, ['kernels'], 'distributedCholesky')
    const execution = executionFor(dtype, { ...options, threads: 1 })
    const members = Object.entries(execution.kernels).map(([name, member]) => [
      name,
      typeof member === 'function' ? (...operands: unknown[]) => this.run(() => member(...operands)) ?? -1 : member,
    ])
    this.execution = { ...execution, kernels: Object.fromEntries(members) }
  }

  run<T>(work: () => T): T | undefined {
    try {
      if (!this.#failure) return work()
    } catch (error) {
      this.#failure ??= { error }
    }
    return undefined
  }

  /** If any rank has failed, all throw. */
  settle(): void {
    const failure = this.#failure
    this.#failure = undefined
    const rethrow = (): void => {
      if (failure) throw failure.error
    }
    agreed(this.group, rethrow, () => 'the end of a step')
  }
}
