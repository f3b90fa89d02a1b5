import {HICError, messageOf} from '../errors.js';
import {nodeModule} from '../node.js';

let compiled: Promise<WebAssembly.Module> | undefined;

async function load(url: URL): Promise<BufferSource> {
  if (nodeModule) return nodeModule('node:fs/promises').readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

async function compile(): Promise<WebAssembly.Module> {
  // Bundlers know this form, and take the file along.
  const url = new URL('./hic.wasm', import.meta.url);
  const bytes = await load(url).catch((cause: unknown) => {
    throw new HICError('network', `cannot load the decoder hic.wasm: ${messageOf(cause)}`, {cause});
  });
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    const reason = `it needs WebAssembly with SIMD (${messageOf(cause)})`;
    throw new HICError('unsupported', `cannot start the decoder: ${reason}`, {cause});
  }
}

/** libhic is compiled once, and workers are handed the result. */
export function compiledDecoder(): Promise<WebAssembly.Module> {
  return (compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  }));
}
