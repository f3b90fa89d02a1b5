/** Opens the file that is dropped, chosen, typed or named by ?url=. */
import {Pool, open} from 'hic-raster';

import DecodingWorker from '../src/pool/worker.js?worker&inline';
import {byId} from './dom.js';
import {hideError, showError} from './messages.js';
import {Scene, prepare} from './scene.js';

// A page that is opened from a disk may start no worker from a file of its own.
const pool = new Pool(undefined, () => new DecodingWorker());
const fileInput = byId('file') as HTMLInputElement;
const urlInput = byId('url') as HTMLInputElement;
let scene: Scene | undefined;
let opening: AbortController | undefined;

function setState(state: 'empty' | 'opening' | 'shown'): void {
  document.body.dataset.state = state;
  document.title = byId('name').textContent = 'HIC viewer';
  byId('back').hidden = !scene;
  if (state === 'shown') scene?.showTitle();
}

async function show(source?: File | string): Promise<void> {
  opening?.abort();
  const {signal} = (opening = new AbortController());
  scene?.close();
  scene = undefined;
  hideError();
  setState(source ? 'opening' : 'empty');
  if (!source) return;
  try {
    const prepared = await prepare(await open(source, {pool, signal}));
    signal.throwIfAborted();
    setState('shown');
    scene = new Scene(prepared, {
      isLinked: typeof source === 'string',
      reopen: () => void show(source),
    });
    byId('map').focus();
  } catch (error) {
    if (signal.aborted) return;
    showError(error);
    setState('empty');
  }
}

/** The last ?url= that was followed. */
let search: string | undefined;

function followAddress(): void {
  if (search === location.search) {
    scene?.navigation.followAddress();
    return;
  }
  search = location.search;
  urlInput.value = new URLSearchParams(search).get('url') ?? '';
  void show(urlInput.value);
}

function go(source: File | string): void {
  const query =
    typeof source === 'string' ? `?${new URLSearchParams({url: source}).toString()}` : '';
  history.pushState(null, '', location.pathname + query);
  search = location.search;
  void show(source);
}

function showPanel(isShown: boolean): void {
  byId('details').hidden = !isShown;
  byId('toggle-details').ariaExpanded = String(isShown);
}

function followDragging(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.toggle('dragging', event.type === 'dragover');
  const [file] = event.dataTransfer.files;
  if (event.type === 'drop' && file) go(file);
}

byId('choose').onclick = fileInput.click.bind(fileInput);
byId('open-other').onclick = () => {
  setState('empty');
};
byId('back').onclick = () => {
  setState('shown');
};
byId('toggle-details').onclick = () => {
  showPanel(byId('details').hidden !== false);
};
fileInput.onchange = () => {
  if (fileInput.files?.[0]) go(fileInput.files[0]);
  fileInput.value = '';
};
byId('url-form').onsubmit = (event) => {
  event.preventDefault();
  go(urlInput.value.trim());
};
for (const type of ['dragover', 'dragleave', 'drop'] as const)
  addEventListener(type, followDragging);
addEventListener('popstate', followAddress);

showPanel(matchMedia('(min-width: 900px)').matches);
followAddress();
