/**
 * Gives Node's own modules, and is undefined in a browser. Unlike an import, it leaves a bundler
 * nothing to resolve.
 */
export const nodeModule: NodeJS.Process['getBuiltinModule'] | undefined =
  typeof Worker === 'undefined'
    ? (globalThis as {process?: Partial<NodeJS.Process>}).process?.getBuiltinModule
    : undefined;
