// What the routes work with.
import type { JobList } from './job-list.js';
import type { StockStore } from './store/stock-store.js';
import type { Workers } from './workers.js';

export interface Office {
  jobs: JobList;
  workers: Workers;
  store: StockStore;
}
