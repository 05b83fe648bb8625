// npm run api [-- --update]: compares all that users can reach with the reports in api/. Whatever is there must be kept.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const isUpdating = process.argv.includes('--update');
const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'rosettatype-api-'));
const ignored = { default: { logLevel: 'none', addToApiReportFile: false } };

for (const [entry, { types }] of Object.entries(exports).filter(([, target]) => target.types)) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: process.cwd(),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2023', module: 'NodeNext', types: ['node'], skipLibCheck: true },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry === '.' ? name : entry.slice(2),
        reportFolder: 'api',
        reportTempFolder: scratch,
        // What the other entry points take and give is mostly in the first report.
        includeForgottenExports: entry === '.',
      },
      messages: { extractorMessageReporting: ignored, tsdocMessageReporting: ignored },
    },
  });
  const { apiReportChanged } = Extractor.invoke(config, { localBuild: isUpdating });
  if (apiReportChanged && !isUpdating) {
    console.error(`The API of "${entry}" has changed. If that is meant, run: npm run api -- --update`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
