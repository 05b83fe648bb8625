import { describe, quote } from '../../rosetta/fault.js';
import { getOwn, isPlainObject } from '../../rosetta/objects.js';
import { below, childrenOf, errorAt, keyOf, type Place, type SchemaDocument, topOf } from './document.js';
import { FORMS, type Form, MAX_NESTING } from './keywords.js';

/** A document, or a schema in it that has an `$id`: what references are relative to. */
export interface Resource {
  readonly uri: string;
  readonly top: Place;
  readonly anchors: Map<string, Place>;
  /** `$recursiveAnchor` is the one whose name is empty. */
  readonly dynamicAnchors: Map<string, Place>;
}

const DRAFT = /^https?:\/\/json-schema\.org\/(draft-0[467]\/|draft\/(2019-09|2020-12)\/)?schema#?$/;
const OTHER_HOLDERS: Readonly<Record<string, Form['holds']>> = {
  $defs: 'many',
  definitions: 'many',
  dependencies: 'many',
  additionalItems: 'one',
};

/** The documents that are known so far, by every URI that names them or a part of them. */
export class Resources {
  private readonly byUri = new Map<string, Resource>();
  private readonly byPlace = new Map<string, Resource>();

  add(document: SchemaDocument): Place {
    const top = topOf(document);
    this.index(top, this.open(document.uri, top));
    this.alias(document.uri, document);
    return top;
  }

  /** Makes a document answer to the URI by which it was asked for. */
  alias(uri: string, document: SchemaDocument): void {
    this.byUri.set(uri, this.around(topOf(document)));
  }

  has(uri: string): boolean {
    return this.byUri.has(uri);
  }

  around(place: Place): Resource {
    return this.byPlace.get(keyOf(place)) ?? this.around({ ...place, path: place.path.slice(0, -1) });
  }

  /** The absolute URI in a `$ref` or `$id`, and its fragment. */
  split(reference: Place, base = this.around(reference).uri): { uri: string; fragment: string } {
    const { value } = reference;
    if (typeof value !== 'string') throw errorAt(reference, `expected a URI, found ${describe(value)}`);
    const [address, fragment = ''] = value.split(/#(.*)/s);
    try {
      return { uri: address ? new URL(address, base).href : base, fragment: decodeURIComponent(fragment) };
    } catch (cause) {
      throw errorAt(reference, `${quote(value)} cannot be resolved against ${base}`, cause);
    }
  }

  find(uri: string, fragment: string): Place | undefined {
    const resource = this.byUri.get(uri);
    if (!resource || (fragment !== '' && !fragment.startsWith('/'))) return resource?.anchors.get(fragment);
    let place = resource.top;
    for (const token of fragment.split('/').slice(1)) {
      place = below(place, Array.isArray(place.value) ? Number(token) : token.replace(/~1/g, '/').replace(/~0/g, '~'));
    }
    return place.value === undefined ? undefined : place;
  }

  private open(uri: string, top: Place): Resource {
    const resource = { uri, top, anchors: new Map(), dynamicAnchors: new Map() };
    this.byPlace.set(keyOf(top), resource);
    // Builders repeat a schema, `$id` and all, wherever it is used.
    if (!this.byUri.has(uri)) this.byUri.set(uri, resource);
    return resource;
  }

  private index(place: Place, outer: Resource): void {
    const schema = place.value;
    if (!isPlainObject(schema)) return;
    if (place.path.length > MAX_NESTING)
      throw errorAt(place, 'the schema is nested too deeply; use $ref for recursion');
    if (schema.$schema !== undefined && !DRAFT.test(String(schema.$schema))) {
      const reason = `expected draft-04, -06, -07, 2019-09 or 2020-12, found ${describe(schema.$schema)}`;
      throw errorAt(below(place, '$schema'), reason);
    }
    const resource = this.identify(place, outer);
    for (const name of [schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof name === 'string') resource.anchors.set(name, place);
    }
    if (typeof schema.$dynamicAnchor === 'string') resource.dynamicAnchors.set(schema.$dynamicAnchor, place);
    if (schema.$recursiveAnchor === true) resource.dynamicAnchors.set('', place);
    for (const [keyword, value] of Object.entries(schema)) {
      const holds = getOwn<Form>(FORMS, keyword)?.holds ?? getOwn(OTHER_HOLDERS, keyword);
      if (!holds) continue;
      const holder = below(place, keyword);
      for (const child of holds === 'many' || Array.isArray(value) ? childrenOf(holder) : [holder]) {
        this.index(child, resource);
      }
    }
  }

  private identify(place: Place, outer: Resource): Resource {
    const isDraft4 = String(below(topOf(place.document), '$schema').value).includes('draft-04');
    const id = below(place, isDraft4 ? 'id' : '$id');
    if (id.value === undefined) return outer;
    const { uri, fragment } = this.split(id, outer.uri);
    const resource = uri === outer.uri ? outer : this.open(uri, place);
    if (fragment) resource.anchors.set(fragment, place);
    return resource;
  }
}
