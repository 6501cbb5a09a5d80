/** Where the page finds its assets. */
export const PATHS = {
  icon: '/icon.svg',
  style: '/style.css',
  client: '/client.js',
  jobs: '/jobs.js',
  solver: '/cholla-worker.js',
} as const
