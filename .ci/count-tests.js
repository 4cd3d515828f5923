// Prints how many tests of a vitest report passed and failed, and names the skipped ones on standard error.
import { readFileSync } from 'node:fs';

const report = JSON.parse(readFileSync(process.argv[2], 'utf8'));
for (const { status, fullName } of report.testResults.flatMap((file) => file.assertionResults)) {
  if (status !== 'passed' && status !== 'failed') console.error(`SKIPPED: ${fullName}`);
}
console.log(`${report.numPassedTests} ${report.numFailedTests}`);
