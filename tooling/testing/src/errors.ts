/** The error that `action` throws, for matching against a code. Fails when it throws none. */
export function errorOf(action: () => unknown): unknown {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Expected an error, but the call succeeded')
}
