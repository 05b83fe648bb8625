import { listAlternatives } from '../../rosetta/content/particles.js';
import { quote } from '../../rosetta/fault.js';
import type { Model } from '../../rosetta/model/types.js';
import { isPlainObject } from '../../rosetta/objects.js';
import type { LocatorOptions } from '../xsd/sources/locator.js';
import { bundle } from './bundle.js';
import { below, childrenOf, errorAt, type Place } from './document.js';
import { assertionsOf, FORMS } from './keywords.js';
import type { Resources } from './resources.js';
import { Sources } from './sources.js';
import { modelFromBundle } from './to-model.js';

export interface JsonSchemaOptions extends LocatorOptions {
  /** The name of a definition, or a fragment such as `#/$defs/Order`. */
  root?: string;
}

/** Compiles the first file's schema. The other files are there to be referred to by their `$id`. */
export async function loadJsonSchema(files: readonly string[], options: JsonSchemaOptions = {}): Promise<Model> {
  const sources = await Sources.open(options);
  const tops: Place[] = [];
  for (const file of files) tops.push(await sources.readFile(file));
  const root = options.root === undefined ? wholeDocument(tops[0]) : findRoot(options.root, tops, sources.resources);
  for (;;) {
    const bundled = bundle(sources.resources, root);
    if (bundled.missing.length === 0) return modelFromBundle(bundled, root);
    for (const missing of bundled.missing) await sources.supply(missing);
  }
}

const definitionsIn = (top: Place): Place[] =>
  [['$defs'], ['definitions'], ['components', 'schemas']].flatMap((path) => childrenOf(below(top, ...path)));

const nameOf = ({ path }: Place): string => String(path.at(-1));

/** A file of definitions, or of something else altogether, is a schema that allows anything. Nobody means that. */
function wholeDocument(top: Place): Place {
  const { value } = top;
  if (!isPlainObject(value)) return top;
  const asserts = (name: string): boolean => Object.hasOwn(FORMS, name) || /^(dependencies|\$\w+Ref)$/.test(name);
  if (assertionsOf(value).some(asserts)) return top;
  const names = definitionsIn(top).map(nameOf);
  if (names.length > 0) throw errorAt(top, `the file holds only definitions; set root to ${listAlternatives(names)}`);
  if (value.$schema !== undefined || Object.keys(value).length === 0) return top;
  throw errorAt(top, 'expected a JSON Schema, found an object without any of its keywords');
}

function findRoot(root: string, tops: readonly Place[], resources: Resources): Place {
  const definitions = tops.flatMap(definitionsIn);
  const found = root.startsWith('#')
    ? resources.find(tops[0].document.uri, root.slice(1))
    : definitions.find((place) => nameOf(place) === root);
  if (found) return found;
  const choices = definitions.length > 0 ? `; expected ${listAlternatives(definitions.map(nameOf))}` : '';
  throw errorAt(tops[0], `there is no definition ${quote(root)}${choices}`);
}
