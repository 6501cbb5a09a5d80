import { fileURLToPath } from 'node:url'
import { ChollaError } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EROFS: 'the file system is read-only',
}

export function checkedPath(path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path)
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path
  throw invalidArgument('path', 'the path of a file, or a file: URL', path)
}

/** Words a refusal of the operating system. Any other error stays as it is. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): unknown {
  if (!(cause instanceof Error && 'syscall' in cause && 'code' in cause)) return cause
  const reason = REASONS[String(cause.code)] ?? cause.message
  return new ChollaError('INVALID_ARGUMENT', `Cannot ${action} ${path}: ${reason}`, { cause })
}
