import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { quote } from '../../../rosetta/fault.js';
import { isPlainObject } from '../../../rosetta/objects.js';
import { Entry } from '../entry.js';
import { importReference } from '../modules.js';
import { checked } from '../schema/check.js';
import { MODULE_REFERENCE } from '../schema/common.js';
import { put, type Written } from '../source/origin.js';
import { readYaml } from '../source/yaml.js';
import { suggest } from '../suggest.js';
import type { Element } from './element.js';
import { simpleName } from './naming.js';

/** The modules that stand for a user's Java classes. */
export class ClassMap {
  private constructor(
    /** Undefined when its file could not be read. */
    private readonly classes: Entry | undefined,
    private readonly home: string,
  ) {}

  /** `setting` is the map itself or the name of its file. Without it, the file is beside the XML, if there is one. */
  static async read(setting: Entry, xmlFile: string): Promise<ClassMap> {
    const { value, findings } = setting;
    if (isPlainObject(value)) return new ClassMap(setting, 'elemenope.classes');
    const beside = ['yaml', 'yml', 'json'].map((extension) => xmlFile.replace(/(\.xml)?$/i, `.classes.${extension}`));
    const file = typeof value === 'string' ? setting.pathTo(value) : beside.find((path) => existsSync(path));
    if (file === undefined) {
      findings.files.add(resolve(beside[0]));
      return new ClassMap(setting, basename(beside[0]));
    }
    const written = await readYaml(file, findings);
    const classes = written && new Entry(written, findings);
    if (classes && !isPlainObject(classes.value)) classes.reject('expected a mapping from class names to modules');
    return new ClassMap(classes, basename(file));
  }

  has(className: string): boolean {
    return this.find(className) !== undefined;
  }

  /** Imports what stands for a class. The path of a module may also be written in place of the class. */
  async load(className: Written<string>, element: Element, builtIn: readonly string[] = []): Promise<unknown> {
    const name = className.value;
    const entry = name.includes('/') ? new Entry(className, element.findings) : this.find(name);
    if (entry) return importReference(asReference(entry), [simpleName(name), 'default']);
    if (!this.classes) return undefined;
    const known = [...builtIn, ...this.classes.members().map((member) => simpleName(member.name))];
    const advice = suggest(simpleName(name), known);
    const hint = advice.endsWith('?') && !known.includes(simpleName(name)) ? `, or ${advice}` : '';
    return element.reject(`no module stands for the class ${quote(name)}; add it to ${this.home}${hint}`, className);
  }

  private find(className: string): Entry | undefined {
    const name = [className, simpleName(className)].find((key) => this.classes?.has(key));
    return name === undefined ? undefined : this.classes?.at(name);
  }
}

function asReference(entry: Entry): Entry {
  if (typeof entry.value !== 'string') {
    checked(entry, MODULE_REFERENCE);
    return entry;
  }
  const reference = {};
  put(reference, 'module', entry);
  return new Entry({ value: reference, origin: entry.origin }, entry.findings, entry.parent, entry.key);
}
