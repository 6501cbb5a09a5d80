import type { Suite } from '../harness/suite.ts'
import { accuracy } from './accuracy.ts'
import { dense } from './dense.ts'
import { ordering } from './ordering.ts'
import { overhead } from './overhead.ts'
import { sparse } from './sparse.ts'

export const SUITES: readonly Suite[] = [dense, sparse, ordering, accuracy, overhead]
