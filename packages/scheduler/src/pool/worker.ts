/** The script of a helper that gets its programs as text. */
import { helpOver } from './helper.ts'
import { parentThread } from './parent.ts'

parentThread().addEventListener('message', ({ data }) => helpOver(data.port, {}), { once: true })
