import { RosettaError } from '../../../rosetta/error.js';
import type { WsdlDocument } from '../../../schemas/wsdl/types.js';
import type { Service, Signature } from '../../contract.js';
import type { HttpReply, HttpRequest } from '../../http/server/protocol.js';
import { isDescribed } from '../operations/described.js';
import type { SoapConnectorSettings } from '../settings.js';
import { relocate } from './relocate.js';

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;
const ANY_INTERFACE = ['0.0.0.0', '[::]'];

/** Serves `?wsdl`, and what that imports. */
export class WsdlPages {
  private documents: readonly WsdlDocument[] | undefined;

  constructor(
    private readonly signatures: readonly Signature[],
    private readonly connector: SoapConnectorSettings,
    private readonly service: Service,
  ) {}

  async serve({ query, headers }: HttpRequest): Promise<HttpReply> {
    const wanted = /(?:^|&)wsdl(?:=(\d*))?(?:&|$)/i.exec(query);
    if (!wanted) throw new RosettaError('not_found', 'this is a SOAP service: POST an envelope, or GET ?wsdl');
    this.documents ??= await this.describe();
    const document = this.documents[Number(wanted[1] ?? 0)];
    if (!document) throw new RosettaError('not_found', 'the WSDL imports no such document');
    const body = relocate(document, this.addressFor(headers.host));
    return { status: 200, payload: { contentType: 'text/xml; charset=utf-8', body } };
  }

  private async describe(): Promise<readonly WsdlDocument[]> {
    const { signatures, service } = this;
    const described = signatures.find(isDescribed);
    if (described) return described.binding.service.documents;
    const { generateWsdl } = await import('./generate.js');
    const { text } = generateWsdl(signatures, { name: service.name, namespace: this.connector.namespace, address: '' });
    return [{ name: service.name, text, links: {} }];
  }

  /** The configured URL, unless that cannot be called as it stands. */
  private addressFor(host = ''): string {
    const { url = 'http://0.0.0.0/' } = this.connector;
    const own = new URL(url);
    const isCallable = own.port !== '0' && !ANY_INTERFACE.includes(own.hostname);
    return isCallable || !HOST.test(host) ? own.origin + own.pathname : `${own.protocol}//${host}${own.pathname}`;
  }
}
