// Writes configuration.schema.json. Run it after changing the settings of a transport.
import { writeFileSync } from 'node:fs';
import { createJiti } from 'jiti';

const { publishedSchema } = await createJiti(import.meta.url).import('../src/config/schema/published.ts');
const text = JSON.stringify(await publishedSchema(), undefined, 2);
writeFileSync(new URL('../configuration.schema.json', import.meta.url), `${text}\n`);
