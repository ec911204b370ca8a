// Writes the Grafana dashboards into the chart, from where Compose mounts them too.
import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dashboards } from './dashboards.mjs';

const FOLDER = 'deploy/chart/dashboards';

for (const dashboard of dashboards) writeFileSync(`${FOLDER}/${dashboard.uid}.json`, JSON.stringify(dashboard));
execSync(`biome format --write ${FOLDER}`, { stdio: 'inherit' });
