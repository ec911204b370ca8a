// Declares a service's metrics. docs/metrics.md lists them.
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

const PREFIX = 'islenest_';
const SECONDS = [0.001, 0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30, 120, 600, 3600];

/** A label's name and all its values. Their series start at 0, so that the first event shows in a rate. */
type Label = [name: string, values: readonly string[]];
export type Sample = [labels: Record<string, string>, value: number];

export const ROLE: Label = ['role', ['main', 'secondary']];
export const KIND: Label = ['kind', ['place', 'refine', 'build', 'recut']];

export class Metrics {
  readonly registry = new Registry();

  constructor(service: string) {
    this.registry.setDefaultLabels({ service });
    collectDefaultMetrics({ register: this.registry, prefix: PREFIX });
    // Gauges with a counter's suffix, which promtool refuses.
    for (const name of ['handles', 'requests', 'resources']) {
      this.registry.removeSingleMetric(`${PREFIX}nodejs_active_${name}_total`);
    }
  }

  counter(name: string, help: string, label?: Label): Counter {
    const counter = new Counter(this.describe(name, help, label ? [label[0]] : []));
    for (const value of label?.[1] ?? []) counter.labels(value).inc(0);
    return counter;
  }

  histogram(name: string, help: string, label?: Label): Histogram {
    const histogram = new Histogram({ ...this.describe(name, help, label ? [label[0]] : []), buckets: SECONDS });
    if (label) for (const value of label[1]) histogram.zero({ [label[0]]: value });
    return histogram;
  }

  /** Read at each scrape, so a series ends when `read` stops naming it. */
  gauge(name: string, help: string, read: () => number | Sample[] | Promise<Sample[]>, labels: string[] = []): void {
    new Gauge({
      ...this.describe(name, help, labels),
      async collect() {
        const samples = await read();
        this.reset();
        // A reset leaves a gauge without labels at 0, not without a series.
        if (labels.length === 0) this.remove({});
        if (typeof samples === 'number') this.set(samples);
        else for (const [series, value] of samples) this.set(series, value);
      },
    });
  }

  private describe(name: string, help: string, labelNames: string[]) {
    return { name: PREFIX + name, help, labelNames, registers: [this.registry] };
  }
}
