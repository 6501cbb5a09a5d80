/** Carries out one task of a graph. */
export type TaskRunner = (task: number) => void

/** What helper threads need to run the tasks of a graph. */
export interface HelperJob {
  /** The text of a CommonJS script whose default export is `(job) => TaskRunner | Promise<TaskRunner>`. */
  readonly program: string
  /** Only for the library's own programs, which `cholla/worker` has by name. */
  readonly name?: string
  /** Cloned to each helper. Arrays on a `SharedArrayBuffer` stay shared, and all else is copied. */
  readonly job: unknown
}

export type Program = (job: unknown) => TaskRunner | Promise<TaskRunner>
