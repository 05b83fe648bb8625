import type { Settings } from '../../options.js';
import { Markup, XML_DECLARATION } from '../../xml/markup.js';
import { IN_TEXT, Output } from '../../xml/output.js';
import { EOF, START, TEXT } from '../../xml/reader.js';
import { XmlWriter } from '../../xml/writer.js';
import { APACHE_NAMESPACE } from './dialect.js';
import { openMessage } from './message-reader.js';
import { ValueWriter } from './value-writer.js';

/** A message's markup around its values, with the start that declares Apache's namespace. */
function frame(root: string, open: string, close: string): Readonly<Record<'start' | 'apacheStart' | 'end', Markup>> {
  return {
    start: new Markup(`<${root}>${open}`),
    apacheStart: new Markup(`<${root} xmlns:ex="${APACHE_NAMESPACE}">${open}`),
    end: new Markup(`${close}</${root}>`),
  };
}

const RESPONSE = frame('methodResponse', '<params><param>', '</param></params>');
const FAULT = frame('methodResponse', '<fault>', '</fault>');
const CALL = frame('methodCall', '<methodName>', '</params>');
const PARAMS_START = new Markup('</methodName><params>');
const PARAM_START = new Markup('<param>');
const PARAM_END = new Markup('</param>');

function framed(
  { start, apacheStart, end }: typeof CALL,
  settings: Settings,
  write: (values: ValueWriter, output: Output) => void,
): Buffer {
  const output = new Output();
  output.markup(XML_DECLARATION);
  output.markup(settings.dialect === 'apache' ? apacheStart : start);
  write(new ValueWriter(output, settings), output);
  output.markup(end);
  return settings.pretty ? indented(output.toString(), settings) : output.toBytes();
}

export const writeResponse = (tree: unknown, settings: Settings): Buffer =>
  framed(RESPONSE, settings, (values) => values.value(tree));

export const writeFault = (tree: unknown, settings: Settings): Buffer =>
  framed(FAULT, settings, (values) => values.value(tree));

export function writeCall(methodName: string, trees: readonly unknown[], settings: Settings): Buffer {
  return framed(CALL, settings, (values, output) => {
    output.escaped(methodName, IN_TEXT);
    output.markup(PARAMS_START);
    for (const tree of trees) {
      output.markup(PARAM_START);
      values.value(tree);
      output.markup(PARAM_END);
    }
  });
}

function indented(message: string, settings: Settings): Buffer {
  const reader = openMessage(message, settings);
  const writer = new XmlWriter({ pretty: true });
  for (let token = reader.next(); token !== EOF; token = reader.next()) {
    if (token === START) {
      writer.start(reader.namespace, reader.name, reader.prefix);
      for (const [prefix, namespace] of Object.entries(reader.declarations)) writer.declare(prefix, namespace);
    } else if (token === TEXT) writer.text(reader.text);
    else writer.end();
  }
  return writer.toBytes();
}
