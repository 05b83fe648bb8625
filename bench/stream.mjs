// npm run bench:stream [-- MB]: the command's time and peak memory on a camt.053 statement of that size (1000).
import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { cases } from './corpus.mjs';

const MOST_MEGABYTES = 200;
const size = Number(process.argv[2] ?? 1000) * 1e6;
const schema = cases.flatMap(({ schemas }) => schemas).find((file) => file.endsWith('camt.053.001.02.xsd'));
if (!schema) throw new Error('This benchmark needs the corpus of real documents in ../shared.');
const manifest = new URL('../package.json', import.meta.url);
const command = fileURLToPath(new URL(JSON.parse(readFileSync(manifest)).bin.rosettatype, manifest));

const HEAD = `<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
  <BkToCstmrStmt>
    <GrpHdr><MsgId>1</MsgId><CreDtTm>2026-03-31T18:00:00+02:00</CreDtTm></GrpHdr>
    <Stmt>
      <Id>2026-03</Id>
      <CreDtTm>2026-03-31T18:00:00+02:00</CreDtTm>
      <Acct><Id><IBAN>DE00123456780000000001</IBAN></Id></Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">0.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-01</Dt></Dt>
      </Bal>`;

const entry = (number, day = `2026-03-${10 + (number % 20)}`) => `
      <Ntry>
        <Amt Ccy="EUR">${number % 9973}.${10 + (number % 90)}</Amt>
        <CdtDbtInd>${number % 3 ? 'CRDT' : 'DBIT'}</CdtDbtInd>
        <Sts>BOOK</Sts>
        <BookgDt><Dt>${day}</Dt></BookgDt>
        <ValDt><Dt>${day}</Dt></ValDt>
        <AcctSvcrRef>REF-2026-${String(number).padStart(12, '0')}</AcctSvcrRef>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs><EndToEndId>INVOICE-${number}</EndToEndId></Refs>
            <RltdPties>
              <Dbtr><Nm>Example Mühle &amp; Co ${number % 1000}</Nm></Dbtr>
              <DbtrAcct><Id><IBAN>DE00${String(number).padStart(18, '0')}</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Invoice ${number} of ${day}</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>`;

let count = 0;
function* statement() {
  yield HEAD;
  for (let written = 0; written < size; ) {
    const text = Array.from({ length: 100 }, () => entry(count++)).join('');
    written += Buffer.byteLength(text);
    yield text;
  }
  yield '\n      <AddtlStmtInf>End</AddtlStmtInf>\n    </Stmt>\n  </BkToCstmrStmt>\n</Document>\n';
}

const REPORT_PEAK = `import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));`;

const cwd = mkdtempSync(join(tmpdir(), 'rosettatype-'));

function measure(work, input, line) {
  const args = [...line.split(' '), input, '--schema', schema, '--each', 'Ntry'];
  const preload = `--import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, [preload, command, ...args], {
    cwd,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  if (status !== 0) throw new Error(`${work} failed`);
  const [seconds, peak] = [(performance.now() - start) / 1e3, Number(output[3]) / 1e6];
  const megabytes = (statSync(join(cwd, input)).size / 1e6).toFixed(0);
  console.log(`${work.padEnd(20)}${megabytes} MB in ${seconds.toFixed(1)} s, peak RSS ${peak.toFixed(0)} MB`);
  if (peak > MOST_MEGABYTES) process.exitCode = 1;
}

try {
  await pipeline(statement, createWriteStream(join(cwd, 'statement.xml')));
  console.log(`Node ${process.version}, ${count} entries`);
  measure('XML to JSON Lines', 'statement.xml', 'convert --to jsonl -o entries.jsonl --rest rest.json');
  measure('validate', 'statement.xml', 'validate');
  // This fails unless there are as many lines as the rest has counted entries.
  measure('JSON Lines to XML', 'entries.jsonl', 'convert --to xml -o statement.xml --rest rest.json');
} finally {
  rmSync(cwd, { recursive: true });
}
