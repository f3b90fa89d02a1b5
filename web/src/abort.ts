/** One listener for each signal, since Node takes more than ten for a leak. */
const rejecters = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

function rejectersOf(signal: AbortSignal): Set<(reason: unknown) => void> {
  const known = rejecters.get(signal);
  if (known) return known;
  const made = new Set<(reason: unknown) => void>();
  rejecters.set(signal, made);
  signal.addEventListener('abort', () => {
    for (const reject of made) reject(signal.reason);
  });
  return made;
}

/** Rejects as soon as the signal aborts. The work behind the promise goes on. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const waiting = rejectersOf(signal).add(reject);
    void promise.then(resolve, reject).finally(() => waiting.delete(reject));
    signal.throwIfAborted();
  });
}
