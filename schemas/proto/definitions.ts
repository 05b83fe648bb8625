import protobuf, { type Enum, type Field, type NamespaceBase, type ReflectionObject, type Type } from 'protobufjs';
import { RosettaError } from '../../rosetta/error.js';
import type { ProtoFiles } from './files.js';
import { errorIn, type ProtoFile } from './parse.js';

export type Definition = Type | Enum;

export const fullNameOf = (object: ReflectionObject): string => object.fullName.slice(1);

const LISTED_MESSAGES = 30;

/** The messages, enums and extensions of a set of files. Names are resolved here, as protobufjs guesses at them. */
export class Definitions {
  private readonly byName = new Map<string, Definition>();
  private readonly files = new Map<ReflectionObject, ProtoFile>();
  /** The full names of packages and of definitions: all that a name can start with. */
  private readonly scopes = new Set<string>();
  private readonly extensions = new Map<Definition, Field[]>();
  private readonly given: readonly ProtoFile[];

  constructor({ given, all }: ProtoFiles) {
    this.given = given;
    for (const file of all) this.files.set(file.root, file);
    for (const field of all.flatMap((file) => this.collect(file.root))) {
      const target = this.resolve(field.extend as string, field);
      this.extensions.set(target, [...(this.extensions.get(target) ?? []), field]);
    }
  }

  fileOf(object: ReflectionObject): ProtoFile {
    return this.files.get(object.root) as ProtoFile;
  }

  /** A message's own fields, then its extensions. Those of a MessageSet are written another way, and stay unknown. */
  fieldsOf(message: Type): Field[] {
    const own = message.fieldsArray.filter((field) => !field.declaringField);
    return message.options?.message_set_wire_format ? own : [...own, ...(this.extensions.get(message) ?? [])];
  }

  /** As protoc does: the innermost scope that has the name's first part must have all of it. */
  resolve(name: string, field: Field): Definition {
    const [head] = name.split('.');
    const scope = head === '' ? [] : fullNameOf(field).split('.').slice(0, -1);
    const canStart = (start: string): boolean => (head === name ? this.byName : this.scopes).has(start);
    while (scope.length > 0 && !canStart([...scope, head].join('.'))) scope.pop();
    const found = this.byName.get([...scope, name.replace(/^\./, '')].join('.'));
    if (!found) throw this.errorAt(field, `the type ${name} is not defined; is an import missing?`);
    return found;
  }

  /** The name without its package, where no other type could be meant. */
  shortName(definition: Definition): string {
    const { package: own } = this.fileOf(definition);
    const name = fullNameOf(definition).slice(own ? own.length + 1 : 0);
    const isTaken = [...this.files.values()].some(
      ({ package: other }) => other !== own && this.byName.has(other ? `${other}.${name}` : name),
    );
    return isTaken || this.byName.has(name) ? fullNameOf(definition) : name;
  }

  root(name: string | undefined): Type {
    const messages = [...this.byName.values()].filter((definition) => definition instanceof protobuf.Type);
    const own = messages.filter((message) => this.given.includes(this.fileOf(message)));
    const outermost = own.filter((message) => !(message.parent instanceof protobuf.Type));
    const endsWithName = (message: Type): boolean => message.fullName.endsWith(`.${name}`);
    const searches = [
      messages.filter((message) => name === fullNameOf(message) || name === message.fullName),
      ...[outermost, own, messages].map((some) => some.filter(endsWithName)),
    ];
    const found = name === undefined ? outermost : (searches.find((some) => some.length > 0) ?? []);
    if (found.length === 1) return found[0];

    const names = (found.length > 0 ? found : outermost).map((message) => this.shortName(message));
    const list = [...names.slice(0, LISTED_MESSAGES), ...(names.length > LISTED_MESSAGES ? ['...'] : [])].join(', ');
    const problem =
      name === undefined
        ? `it has ${found.length} messages`
        : `${found.length > 0 ? 'more than one' : 'no'} message is named ${name}`;
    const advice = list ? `; name the payload with the option root: ${list}` : '';
    throw new RosettaError('schema', problem + advice, { file: this.given[0].path });
  }

  errorAt(object: Definition | Field, reason: string): RosettaError {
    const landmarks: RegExp[] = [];
    for (let at: ReflectionObject | null = object; at; at = at.parent) {
      if (at instanceof protobuf.Field) landmarks.unshift(new RegExp(`\\b${at.name}\\s*=`));
      else if (at instanceof protobuf.Type || at instanceof protobuf.Enum) {
        landmarks.unshift(new RegExp(`\\b(message|group|enum)\\s+${at.name}\\b`));
      }
    }
    return errorIn(this.fileOf(object), landmarks, `${fullNameOf(object)}: ${reason}`);
  }

  /** Returns the extensions that are declared within. */
  private collect(namespace: NamespaceBase): Field[] {
    return namespace.nestedArray.flatMap((object) => {
      if (object instanceof protobuf.Field) return [object];
      if (object instanceof protobuf.Type || object instanceof protobuf.Enum) this.define(object);
      this.scopes.add(fullNameOf(object));
      return 'nestedArray' in object ? this.collect(object as NamespaceBase) : [];
    });
  }

  private define(definition: Definition): void {
    const name = fullNameOf(definition);
    const earlier = this.byName.get(name);
    if (!earlier) this.byName.set(name, definition);
    // Projects keep their own copies of the files that are built in.
    else if (!name.startsWith('google.protobuf.')) {
      throw this.errorAt(definition, `it is already defined in ${this.fileOf(earlier).path}`);
    }
  }
}
