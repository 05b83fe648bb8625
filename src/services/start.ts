import type { Configuration } from '../config/types.js';
import type { App } from './app-types.js';
import type { Plan } from './plan.js';

/** Starts services from a configuration: an object, or the path of a YAML, JSON or elemenope.xml file. */
export async function start<const Config extends Configuration>(configuration: Config): Promise<App<Config>>;
export async function start(file: string | URL): Promise<App>;
export async function start(configuration: Configuration | string | URL): Promise<App> {
  // Someone who imports the package for a codec does not pay for any of this.
  const [{ readPlan }, { runPlan }] = await Promise.all([import('../config/index.js'), import('./app.js')]);
  const planOf = (source = configuration): Promise<Plan> => readPlan(source, { triesSettings: true });
  return runPlan(await planOf(), planOf);
}
