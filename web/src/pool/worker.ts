/** The program of a worker. It only decodes: the bytes come with each request. */
import {Module} from '../decoder/module.js';
import {Reader, type Outcome} from '../decoder/reader.js';
import {messageOf} from '../errors.js';
import {nodeModule} from '../node.js';
import type {FromWorker, ToWorker} from './messages.js';

const port = (nodeModule?.('node:worker_threads').parentPort ??
  globalThis) as unknown as MessagePort;

let module: Module;
const readers = new Map<number, Outcome<Reader>>();

function answer(message: FromWorker): void {
  const arrays = 'value' in message ? [message.value.samples, message.value.masks] : [];
  port.postMessage(
    message,
    arrays.map((array) => array.buffer),
  );
}

async function handle(message: ToWorker): Promise<void> {
  if (message.kind === 'start') {
    module = await Module.instantiate(message.decoder);
  } else if (message.kind === 'open') {
    readers.set(message.fileId, Reader.open(module, message.header));
  } else {
    const opened = readers.get(message.fileId)!;
    if (message.kind === 'decode') {
      answer('value' in opened ? opened.value.decode(message.request, message.chunks) : opened);
    } else {
      if ('value' in opened) opened.value.close();
      readers.delete(message.fileId);
    }
  }
}

let queue = Promise.resolve();
port.addEventListener('message', ({data}: MessageEvent<ToWorker>) => {
  queue = queue
    .then(() => handle(data))
    .catch((error: unknown) => {
      answer({crash: messageOf(error)});
    });
});
