/** The script of the page. */
import { Controls } from './controls.ts'
import { Session } from './session.ts'

const controls = new Controls()
const session = new Session(controls)
controls.listen(session)
session.preview()
