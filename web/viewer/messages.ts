/** Tells the user what has gone wrong: with a whole file, or with a part of one that is shown. */
import {HICError, type ErrorCode} from 'hic-raster';

import {byId} from './dom.js';

const EXPLANATIONS: Record<ErrorCode, [title: string, advice: string]> = {
  argument: ['This cannot be opened', ''],
  'not-hic': [
    'This is not a HIC file',
    'Convert a TIFF, PNG or JPEG with “hic encode”, and other formats with gdal_translate.',
  ],
  truncated: ['The file is cut short', 'Its download or copy may not have finished.'],
  damaged: ['The file is damaged', 'Fetch or copy it again.'],
  'too-new': ['The file is too new for this viewer', 'A later release of the viewer can open it.'],
  limit: ['The file is too large for this viewer', ''],
  memory: ['There is not enough memory', 'Close other tabs, and try again.'],
  io: ['The file cannot be read', ''],
  changed: ['The file has been replaced', ''],
  network: ['The connection has failed', 'Check the address and your connection.'],
  http: ['The server did not send the file', 'Check the address.'],
  'no-ranges': ['The server cannot send parts of a file', 'Download the file, and open it here.'],
  cors: [
    'The server does not allow this page to read the file',
    'Download the file, and open it here.',
  ],
  unsupported: ['This browser cannot show the file', ''],
};

/** What may pass by itself. */
const PASSING: ErrorCode[] = ['network', 'http', 'cors', 'memory', 'changed'];

function explain(error: unknown): {title: string; message: string; advice: string} {
  const [title, advice] =
    error instanceof HICError ? EXPLANATIONS[error.code] : ['The file cannot be shown', ''];
  const message = error instanceof Error ? error.message : String(error);
  // The library's messages start in lower case, or with the file's name.
  return {title, message: `${message.replace(/^(cannot|the|tile|a) /, capitalised)}.`, advice};
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function showError(error: unknown): void {
  for (const [part, text] of Object.entries(explain(error))) {
    Object.assign(byId(`error-${part}`), {textContent: text, hidden: !text});
  }
  byId('error').hidden = false;
}

export function hideError(): void {
  byId('error').hidden = true;
}

/** A notice over the map. It does not come back for a cause that the user has dismissed. */
export class Notice {
  readonly #dismissed = new Set<string>();

  constructor() {
    byId('notice').hidden = true;
  }

  show(error: unknown, retry: () => void): void {
    const {title, message} = explain(error);
    const notice = byId('notice');
    if (this.#dismissed.has(title)) return;
    const mayPass = error instanceof HICError && PASSING.includes(error.code);
    byId('notice-title').textContent = title;
    byId('notice-message').textContent = mayPass ? message : `${message} The rest is shown.`;
    byId('retry').hidden = !mayPass;
    byId('retry').onclick = () => {
      notice.hidden = true;
      retry();
    };
    byId('dismiss').onclick = () => {
      notice.hidden = true;
      this.#dismissed.add(title);
    };
    notice.hidden = false;
  }
}
