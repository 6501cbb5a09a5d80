/** A module and all that it imports, as one script. See `bundled-text.ts`. */
declare module '*?bundled' {
  const source: string
  export default source
}
