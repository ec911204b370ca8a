// A real Prometheus, configured as Compose configures it, that scrapes local containers.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { run } from '../support/cli.js';
import { pathOf } from '../support/tools.js';
import { readYaml } from './compose.js';
import { CHART, DEPLOY, tool } from './tools.js';

export async function startPrometheus(containers, folder) {
  const config = readYaml(DEPLOY, 'compose/prometheus.yaml');
  config.global = { scrape_interval: '1s', evaluation_interval: '1s' };
  config.scrape_configs = config.scrape_configs.map(({ dns_sd_configs: [{ names, port }], ...job }) => ({
    ...job,
    static_configs: [{ targets: names.flatMap((name) => containers.resolve(name, port)) }],
  }));
  writeFileSync(join(folder, 'prometheus.yml'), stringify(config));
  copyFileSync(join(CHART, 'rules.yaml'), join(folder, 'rules.yaml'));
  await tool('promtool', ['check', 'config', 'prometheus.yml'], { cwd: folder });

  const address = `${containers.containers[0].address}:19090`;
  const flags = ['--config.file=prometheus.yml', '--storage.tsdb.path=data', `--web.listen-address=${address}`];
  const running = run(pathOf('prometheus'), flags, { cwd: folder });

  async function api(path, parameters) {
    const answer = await (await fetch(`http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`)).json();
    if (answer.status !== 'success') throw new Error(`${JSON.stringify(parameters)}: ${answer.error}`);
    return answer.data;
  }

  return {
    api,
    /** The series that have a number now. */
    async query(query) {
      const { result } = await api('query', { query });
      return result.filter(({ value }) => Number.isFinite(Number(value[1])));
    },
    async stop() {
      running.child.kill('SIGKILL');
      await running;
    },
  };
}
