export type ErrorCode =
  /** A level, window, band or option that the file does not have. */
  | 'argument'
  | 'not-hic'
  | 'truncated'
  | 'damaged'
  /** The file needs a later release of this package. */
  | 'too-new'
  /** The file or the window is too large. */
  | 'limit'
  | 'memory'
  /** A local file cannot be read. */
  | 'io'
  /** The file was replaced after it was opened. */
  | 'changed'
  /** The server cannot be reached, or broke off its answer. */
  | 'network'
  /** The server answered with an error, or with other bytes than were asked for. */
  | 'http'
  | 'no-ranges'
  | 'cors'
  /** WebAssembly or a worker does not run here, or a CRS cannot be transformed. */
  | 'unsupported';

/** A failure whose message names the file and the cause. */
export class HICError extends Error {
  override readonly name = 'HICError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A HICError as it passes between threads, which keep no class. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function changedError(name: string): HICError {
  return new HICError('changed', `${name} has changed while it was read: open it again`);
}
