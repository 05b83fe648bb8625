import type { Settings } from '../../options.js';
import { Markup, XML_DECLARATION } from '../../xml/markup.js';
import { Output } from '../../xml/output.js';
import { EOF, START, TEXT } from '../../xml/reader.js';
import { XmlWriter } from '../../xml/writer.js';
import { APACHE_NAMESPACE } from './dialect.js';
import { openMessage } from './message-reader.js';
import { ValueWriter } from './value-writer.js';

const RESPONSE_START = new Markup('<methodResponse><params><param>');
const APACHE_RESPONSE_START = new Markup(`<methodResponse xmlns:ex="${APACHE_NAMESPACE}"><params><param>`);
const RESPONSE_END = new Markup('</param></params></methodResponse>');

export function writeResponse(tree: unknown, settings: Settings): Buffer {
  const output = new Output();
  output.markup(XML_DECLARATION);
  output.markup(settings.dialect === 'apache' ? APACHE_RESPONSE_START : RESPONSE_START);
  new ValueWriter(output, settings).value(tree);
  output.markup(RESPONSE_END);
  return settings.pretty ? indented(output.toString(), settings) : output.toBytes();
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
