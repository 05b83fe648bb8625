import type { PlainObject } from '../../../../rosetta/objects.js';
import type { Element } from '../element.js';

/** The settings that one element of a service can contribute to. */
export interface Drafts {
  /** Those of the connector, broker or dispatcher that the element itself becomes. */
  readonly own: PlainObject;
  /** elemenope gives some of a connector's settings, such as a queue's name, to its brokers and dispatcher. */
  readonly connector: PlainObject;
  /** For `format` and `options`. */
  readonly service: PlainObject;
  readonly serviceName: string;
}

/**
 * Turns a class's attributes into settings, with `element.move(attribute, drafts.own, setting)` or `element.take`.
 * The attributes that it leaves become settings of the same names, or get a warning where there is no such setting.
 */
export type Translation = (element: Element, drafts: Drafts) => void;

export type Role = 'connector' | 'broker' | 'dispatcher';

/** The classes of elemenope that one of our transports stands for, by their names without the package. */
export type TransportClasses = Readonly<Record<Role, Readonly<Record<string, Translation>>>>;

export const asItIs: Translation = () => {};
