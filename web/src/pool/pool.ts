import {abortable} from '../abort.js';
import type {Decoded, FileHeader, Outcome, Request} from '../decoder/reader.js';
import {HICError, messageOf} from '../errors.js';
import type {Chunk} from '../input/ranges.js';
import {nodeModule} from '../node.js';
import type {FromWorker} from './messages.js';
import {startThread, type Thread} from './thread.js';

/** With a second job at hand, a worker does not wait for a busy page between two. */
const JOBS_PER_WORKER = 2;
const MAX_DEFAULT_SIZE = 8;

/** @internal */
export interface PooledFile {
  id: number;
  header: FileHeader;
  decoder: WebAssembly.Module;
}

interface Job {
  file: PooledFile;
  request: Request;
  chunks: Chunk[];
  signal: AbortSignal;
  resolve: (outcome: Outcome<Decoded>) => void;
}

interface Member {
  thread: Thread;
  jobs: Job[];
  fileIds: Set<number>;
}

function defaultSize(): number {
  const count = nodeModule?.('node:os').availableParallelism() ?? navigator.hardwareConcurrency;
  return Math.min(count || 1, MAX_DEFAULT_SIZE);
}

function failAll(jobs: Job[], cause: string): void {
  const message = `a decoding worker has failed: ${cause}; new Pool(0) decodes without workers`;
  for (const job of jobs) job.resolve({failure: {code: 'unsupported', message}});
}

/** Workers that decode tiles, for any number of files. They start when a file is opened. */
export class Pool {
  readonly size: number;
  readonly #createWorker: (() => Worker) | undefined;
  #members: Member[] = [];
  /** Coarse levels first, since they are shown until the finer ones come. */
  #queue: Job[] = [];

  /**
   * @param size By default one worker for each processor, up to 8. With 0, the caller decodes.
   * @param createWorker Starts "hic-raster/worker", where a page has to do so in its own way.
   */
  constructor(size = defaultSize(), createWorker?: () => Worker) {
    if (!Number.isInteger(size) || size < 0) {
      throw new HICError('argument', `a pool cannot have ${size} workers`);
    }
    this.size = size;
    this.#createWorker = createWorker;
  }

  /** Ends the workers, and fails the reads that they have. A later read starts new ones. */
  destroy(): void {
    const jobs = [...this.#queue, ...this.#members.flatMap((member) => member.jobs)];
    for (const member of this.#members) member.thread.terminate();
    [this.#members, this.#queue] = [[], []];
    for (const job of jobs) {
      job.resolve({failure: {code: 'argument', message: 'the pool was destroyed during the read'}});
    }
  }

  /** @internal */
  start(decoder: WebAssembly.Module): void {
    try {
      while (this.#members.length < this.size) this.#members.push(this.#newMember(decoder));
    } catch (error) {
      if (this.#members.length === 0) failAll(this.#queue.splice(0), messageOf(error));
    }
  }

  /** @internal */
  decode(file: PooledFile, request: Request, chunks: Chunk[], signal: AbortSignal) {
    const outcome = new Promise<Outcome<Decoded>>((resolve) => {
      const place = this.#queue.findLastIndex((job) => job.request.level >= request.level) + 1;
      this.#queue.splice(place, 0, {file, request, chunks, signal, resolve});
    });
    this.#dispatch();
    return abortable(outcome, signal);
  }

  /** @internal The file's reads have been aborted. */
  forget(file: PooledFile): void {
    for (const {thread, fileIds} of this.#members) {
      if (fileIds.delete(file.id)) thread.post({kind: 'close', fileId: file.id});
    }
  }

  #newMember(decoder: WebAssembly.Module): Member {
    const thread = startThread(this.#createWorker, (message) => {
      this.#receive(member, message);
    });
    const member: Member = {thread, jobs: [], fileIds: new Set()};
    thread.post({kind: 'start', decoder});
    return member;
  }

  #receive(member: Member, message: FromWorker): void {
    if ('crash' in message) {
      member.thread.terminate();
      this.#members = this.#members.filter((other) => other !== member);
      failAll(member.jobs.splice(0), message.crash);
    } else {
      member.jobs.shift()?.resolve(message);
      member.thread.setBusy(member.jobs.length > 0);
    }
    this.#dispatch();
  }

  #dispatch(): void {
    if (this.#queue[0]) this.start(this.#queue[0].file.decoder);
    while (this.#queue.length > 0) {
      const member = this.#members.reduce((a, b) => (b.jobs.length < a.jobs.length ? b : a));
      if (member.jobs.length >= JOBS_PER_WORKER) return;
      const job = this.#queue.shift()!;
      if (!job.signal.aborted) this.#send(member, job);
    }
  }

  #send({thread, jobs, fileIds}: Member, job: Job): void {
    const {file, request, chunks} = job;
    if (!fileIds.has(file.id)) thread.post({kind: 'open', fileId: file.id, header: file.header});
    fileIds.add(file.id);
    jobs.push(job);
    thread.setBusy(true);
    thread.post({kind: 'decode', fileId: file.id, request, chunks});
  }
}
