import { resolve } from 'node:path';
import type { PlainObject } from '../../../rosetta/objects.js';
import { Entry } from '../entry.js';
import { put, type Written } from '../source/origin.js';
import type { ClassMap } from './class-map.js';
import { type Element, readXml } from './element.js';
import { addNamed } from './naming.js';

const VALUE_ELEMENTS = ['value', 'ref', 'null', 'list', 'set', 'array', 'map', 'props', 'bean'];

// To pass over one of these would give another object than the file describes.
const UNSUPPORTED_ATTRIBUTES = ['factory-method', 'factory-bean', 'parent'];

/** Turns Spring beans into components. */
export class Beans {
  readonly components: PlainObject = {};
  private readonly files = new Set<string>();
  private unnamed = 0;

  constructor(private readonly classes: ClassMap) {}

  /** Adds the beans of the file that an attribute names. */
  async addFile(location: Written<string> | undefined, element: Element): Promise<void> {
    if (!location?.value || location.origin?.isBroken) return;
    const file = new Entry(location, element.findings).pathTo(location.value.replace(/^(classpath:\/?|file:)/, ''));
    if (this.files.has(resolve(file))) return;
    this.files.add(resolve(file));
    const root = await readXml(file, 'beans', element.findings);
    for (const child of root?.children('import', 'bean', 'description') ?? []) {
      if (child.name === 'import') await this.addFile(child.require('resource'), child);
      if (child.name === 'bean') await this.addBean(child);
    }
    root?.warnOfUnread();
  }

  /** Gives its name. */
  private async addBean(bean: Element): Promise<Written<string>> {
    const name = bean.take('id') ?? bean.take('name') ?? bean.gives(`bean#${++this.unnamed}`);
    const advice = 'is not supported; give the class properties, or export the finished object from its module';
    for (const child of bean.children('constructor-arg')) child.reject(`this element ${advice}`);
    for (const key of UNSUPPORTED_ATTRIBUTES) {
      const attribute = bean.take(key);
      if (attribute) bean.reject(`"${key}" ${advice}`, attribute);
    }
    bean.children('description');
    const className = bean.require('class');
    const use = className && (await this.classes.load(className, bean));
    const properties = {};
    for (const property of bean.children('property')) {
      const key = property.require('name');
      const value = await this.contentOf(property, 'ref');
      if (key) addNamed(properties, key, value, property);
    }
    addNamed(this.components, name, bean.gives({ use, properties }, use === undefined), bean);
    return name;
  }

  /** The one value of a property or of a map's entry. */
  private async contentOf(holder: Element, referenceAttribute: string): Promise<Written> {
    const reference = holder.take(referenceAttribute);
    const values: Written[] = [holder.take('value'), reference && referenceTo(reference)].filter(
      (value) => value !== undefined,
    );
    for (const child of holder.children(...VALUE_ELEMENTS)) values.push(await this.readValue(child));
    if (values.length !== 1) holder.reject(`expected one value or reference, found ${values.length}`);
    return values[0] ?? holder.gives(null);
  }

  private async readValue(element: Element): Promise<Written> {
    switch (element.name) {
      case 'value':
        return element.text();
      case 'null':
        return element.gives(null);
      case 'ref': {
        const name = element.take('local') ?? element.require('bean');
        return name ? referenceTo(name) : element.gives(null);
      }
      case 'bean':
        return referenceTo(await this.addBean(element));
      case 'map':
      case 'props':
        return this.mappingOf(element);
      default: {
        const items: unknown[] = [];
        for (const child of element.children(...VALUE_ELEMENTS)) put(items, items.length, await this.readValue(child));
        return element.gives(items);
      }
    }
  }

  private async mappingOf(element: Element): Promise<Written> {
    const mapping = {};
    for (const entry of element.children(element.name === 'map' ? 'entry' : 'prop')) {
      const key = entry.child('key')?.child('value')?.text() ?? entry.require('key');
      const value = entry.name === 'entry' ? await this.contentOf(entry, 'value-ref') : trimmed(entry.text());
      if (key) addNamed(mapping, key, value, entry);
    }
    return element.gives(mapping);
  }
}

const trimmed = ({ value, origin }: Written<string>): Written => ({ value: value.trim(), origin });

function referenceTo(name: Written<string>): Written {
  const reference = {};
  put(reference, 'ref', name);
  return { value: reference, origin: name.origin };
}
