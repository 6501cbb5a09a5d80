/** The bench app ships the launcher, since its suites need a browser too. */
export { launchChromium } from '../../apps/bench/src/browser/chromium.ts'
