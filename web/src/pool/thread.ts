/** A worker of a browser or of Node. */
import {nodeModule} from '../node.js';
import type {FromWorker, ToWorker} from './messages.js';

export interface Thread {
  post(message: ToWorker): void;
  /** An idle worker does not keep Node from exiting. */
  setBusy(isBusy: boolean): void;
  terminate(): void;
}

type Listener = (message: FromWorker) => void;

function browserThread(worker: Worker, listener: Listener): Thread {
  worker.onmessage = ({data}: MessageEvent<FromWorker>) => {
    listener(data);
  };
  worker.onerror = ({message}) => {
    listener({crash: message || 'its script could not be loaded'});
  };
  return {
    post: worker.postMessage.bind(worker),
    setBusy: () => undefined,
    terminate: worker.terminate.bind(worker),
  };
}

function nodeThread(getModule: NonNullable<typeof nodeModule>, listener: Listener): Thread {
  const threads = getModule('node:worker_threads');
  // By way of a variable, or bundlers would copy the script a second time.
  const base = import.meta.url;
  // The program's own flags, such as --input-type, may not suit a worker.
  const worker = new threads.Worker(new URL('./worker.js', base), {execArgv: []});
  worker.on('message', listener);
  worker.on('error', (error) => {
    listener({crash: error.message});
  });
  worker.unref();
  return {
    post: worker.postMessage.bind(worker),
    setBusy(isBusy) {
      if (isBusy) worker.ref();
      else worker.unref();
    },
    terminate: () => void worker.terminate(),
  };
}

export function startThread(createWorker: (() => Worker) | undefined, listener: Listener): Thread {
  if (createWorker) return browserThread(createWorker(), listener);
  if (nodeModule) return nodeThread(nodeModule, listener);
  // Bundlers know this form, and take the script along.
  const worker = new Worker(new URL('./worker.js', import.meta.url), {type: 'module'});
  return browserThread(worker, listener);
}
