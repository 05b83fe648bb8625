import { BINARY_KINDS } from './binary-tags.js';
import { classKind } from './class-tags.js';
import { COLLECTION_KINDS } from './collection-tags.js';
import { classWith, isBuiltIn } from './registry.js';
import { SCALAR_KINDS } from './scalar-tags.js';
import type { Kind } from './tag.js';

const BUILT_IN = new Map(
  [...SCALAR_KINDS, ...BINARY_KINDS, ...COLLECTION_KINDS].map(([Class, kind]) => [Class.prototype, kind]),
);

/** How objects with exactly this prototype are rolled out. A subclass is another class, and has to be registered. */
export function kindOf(prototype: object): Kind<object> | undefined {
  const builtIn = BUILT_IN.get(prototype);
  if (builtIn) return builtIn as Kind<object>;
  const registration = classWith(prototype);
  return registration && classKind(registration);
}

/** Our own counterpart of a built-in prototype from another realm, such as a `vm` context or a Jest test. */
export function localPrototype(prototype: object): object | undefined {
  const Class: unknown = prototype.constructor;
  if (!isBuiltIn(Class) || Class.prototype !== prototype) return undefined;
  const local: object | undefined = Reflect.get(globalThis, Class.name)?.prototype;
  return local === prototype ? undefined : local;
}
