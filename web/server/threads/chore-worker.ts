// A worker's thread: does one chore at a time. Each chore loads its own code, so that the first answer comes soon.
import { answerCalls } from '../../../src/embedded/thread.js';
import type { Bytes } from '../data-folder.js';
import type { Stored } from './admit.js';
import type { DownloadOrder } from './download.js';
import type { Upload } from './read-upload.js';
import type { StockUseOrder } from './stock-use.js';

const CHORES = {
  read: async (upload: Upload) => (await import('./read-upload.js')).readUpload(upload),
  readStock: async (upload: Upload) => (await import('./read-upload.js')).readStockUpload(upload),
  admit: async (body: Uint8Array) => (await import('./admit.js')).admit(body),
  check: async (stored: Stored) => (await import('./admit.js')).checkEdited(stored),
  download: async (order: DownloadOrder) => (await import('./download.js')).downloadOf(order),
  stockUse: async (order: StockUseOrder) => (await import('./stock-use.js')).stockUseOf(order),
  holdsLayout: async (layouts: { whole: Bytes; part: Bytes }) => (await import('./stock-use.js')).holdsLayout(layouts),
};

export type Chores = typeof CHORES;

answerCalls(CHORES);
