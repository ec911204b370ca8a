// Prints the closing line of a CI run. A failed check, or a failure outside any test, counts as a failed test.
import { readFileSync } from 'node:fs';

const [file, testStatus, failedChecks] = process.argv.slice(2);
const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = JSON.parse(readFileSync(file, 'utf8') || '{}');
const failed = Math.max(numFailedTests, testStatus === '0' ? 0 : 1) + Number(failedChecks);
console.log(`${numPassedTests} passed, ${failed} failed${numPendingTests > 0 ? `, ${numPendingTests} skipped` : ''}`);
process.exitCode = failed > 0 ? 1 : 0;
