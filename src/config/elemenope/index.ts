import type { PlainObject } from '../../../rosetta/objects.js';
import { Entry } from '../entry.js';
import { put, type Written } from '../source/origin.js';
import { Beans } from './beans.js';
import { ClassMap } from './class-map.js';
import { type Element, readXml } from './element.js';
import { addNamed, byName } from './naming.js';
import { translateOperation } from './operations.js';
import { translateServices } from './services.js';

/** Given the `elemenope` setting, gives the initialization groups of its file, as if they had been written as ours. */
export async function readElemenope(setting: Entry): Promise<Entry[]> {
  const { findings } = setting;
  const file = setting.at('file').pathTo(setting.at('file').value as string);
  const root = await readXml(file, 'elemenope', findings);
  if (!root) return [];
  const classes = await ClassMap.read(setting.at('classes'), file);
  const elements = root.children('initializationGroup');
  if (elements.length === 0) root.reject('expected one or more <initializationGroup>');
  const named = elements.map((element) => ({ element, name: element.require('name') }));
  const wanted = setting.at('groups').items();
  const names = named.flatMap(({ name }) => name?.value ?? []);
  for (const entry of wanted) entry.isOneOf(names, 'initialization group');

  const groups = {};
  for (const { element, name } of named) {
    const isWanted = !setting.has('groups') || wanted.some(({ value }) => value === name?.value);
    if (name && isWanted) addNamed(groups, name, await translateGroup(element, classes), element);
    else element.passOver();
  }
  root.warnOfUnread();
  return new Entry(root.gives(groups), findings).members();
}

async function translateGroup(element: Element, classes: ClassMap): Promise<Written> {
  const inside = (section: string, item: string): Element[] =>
    element.children(section).flatMap((child) => child.children(item));
  const operations = await byName(inside('operations', 'operationGroup'), async (group) =>
    group.gives(await byName(group.children('operation'), (operation) => translateOperation(operation, classes))),
  );
  const services = await translateServices(inside('services', 'service'), classes);
  const beans = new Beans(classes);
  for (const user of element.children('user')) await beans.addFile(user.take('springConfigurationFile'), user);

  const group: PlainObject = { operations, services, components: beans.components };
  const main = element.child('main');
  if (main?.remaining.includes('maintenanceInterval')) {
    const maintenance = {};
    main.move('maintenanceInterval', maintenance, 'interval');
    main.move('defaultService', maintenance, 'service');
    main.move('defaultOperation', maintenance, 'operation');
    put(group, 'maintenance', main.gives(maintenance));
  }
  return element.gives(group);
}
