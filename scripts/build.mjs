// Compiles the project into dist/.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
try {
  execSync('tsc', { stdio: 'inherit' });
} catch {
  process.exit(1);
}
await import('./build-page.mjs');
await import('./build-kernel.mjs');
chmodSync('dist/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
