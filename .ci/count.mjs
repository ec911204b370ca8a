// Prints the closing line of a CI run. A failed check, or a failure outside any test, counts as a failed test.
// Takes the number of failed checks, then each suite's exit status and report.
import { existsSync, readFileSync } from 'node:fs';

const [failedChecks, ...suites] = process.argv.slice(2);
let [passed, failed, skipped] = [0, Number(failedChecks), 0];
while (suites.length > 0) {
  const [status, file] = suites.splice(0, 2);
  const report = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  passed += report?.numPassedTests ?? 0;
  failed += Math.max(report?.numFailedTests ?? 1, status === '0' ? 0 : 1);
  skipped += report?.numPendingTests ?? 0;
}
if (skipped > 0) console.log(`Skipped for want of a tool or of data: ${skipped}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
