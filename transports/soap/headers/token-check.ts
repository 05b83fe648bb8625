import { createHash, timingSafeEqual } from 'node:crypto';
import { readGenericElement } from '../../../rosetta/engines/xml/vocabulary/generic-reader.js';
import { RosettaError } from '../../../rosetta/error.js';
import type { XmlElement } from '../../../rosetta/model/generic-xml.js';
import { getOwn } from '../../../rosetta/objects.js';
import { fromBase64 } from '../../../rosetta/values/base64.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import { childOf, textOf } from '../message/elements.js';
import type { IncomingEnvelope } from '../message/incoming.js';
import { digestOf, isSecurity, PASSWORD_DIGEST, PASSWORD_TEXT, SECURITY_NAMESPACE } from './username-token.js';

export interface TokenPolicy {
  /** Passwords by user name. */
  readonly users?: Readonly<Record<string, string>>;
  /** Asked for a user who is not in `users`. It gives undefined for one that it does not know either. */
  readonly passwordOf?: (username: string) => string | undefined | Promise<string | undefined>;
  /** Refuses passwords that are sent as text. */
  readonly digest?: boolean;
  /** How old a token may be, in milliseconds. Default 300,000. */
  readonly maxAge?: number;
}

const DEFAULT_MAX_AGE = 300_000;
/** How far ahead of ours a caller's clock may be. */
const CLOCK_SKEW = 60_000;
const MAX_NONCES = 1_000_000;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

const refusal = (code: string, reason: string): RosettaError =>
  new RosettaError('denied', reason, { cause: { $code: expandedName(SECURITY_NAMESPACE, code) } });

const hashOf = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

/** The nonces of accepted tokens, for as long as those could be accepted again. */
export class Nonces {
  /** When each may be forgotten, earliest first. */
  private readonly expiries = new Map<string, number>();
  private nextSweep = 0;

  claim(nonce: Uint8Array, lifetime: number): void {
    const now = Date.now();
    if (now >= this.nextSweep) this.sweep(now);
    const key = hashOf(nonce).toString('latin1', 0, 16);
    if (this.expiries.has(key)) throw refusal('FailedAuthentication', "the token's nonce has been used before");
    // Forgetting a nonce early would let its token be replayed.
    if (this.expiries.size >= MAX_NONCES) {
      throw new RosettaError('unavailable', 'too many tokens are in use', { delivery: 'not_sent' });
    }
    this.expiries.set(key, now + lifetime);
  }

  private sweep(now: number): void {
    this.nextSweep = now + 1000;
    for (const [key, expiry] of this.expiries) {
      if (expiry >= now) return;
      this.expiries.delete(key);
    }
  }
}

/** Gives the name of the user whose token the envelope holds, or throws `denied`. */
export async function checkToken(envelope: IncomingEnvelope, policy: TokenPolicy, nonces: Nonces): Promise<string> {
  const block = envelope.blocks.find(isSecurity);
  const security = block && readGenericElement(envelope.open(block));
  const token = childOf(security, 'UsernameToken');
  const password = childOf(token, 'Password');
  if (!password) throw refusal('InvalidSecurity', 'expected a WS-Security UsernameToken with a password, found none');
  const type = password.attributes?.Type ?? PASSWORD_TEXT;
  const isDigest = type === PASSWORD_DIGEST;
  if (!isDigest && (policy.digest || type !== PASSWORD_TEXT)) {
    throw refusal('UnsupportedSecurityToken', `expected a PasswordDigest${policy.digest ? '' : ' or a PasswordText'}`);
  }
  const created = childOf(token, 'Created');
  const nonce = fromBase64(textOf(childOf(token, 'Nonce')).trim());
  if (!nonce || (isDigest && (nonce.length === 0 || !created))) {
    throw refusal('InvalidSecurityToken', 'expected a Nonce in base64 and a Created time in the token');
  }
  const { maxAge = DEFAULT_MAX_AGE } = policy;
  checkTimes(created, childOf(childOf(security, 'Timestamp'), 'Expires'), maxAge);

  const username = textOf(childOf(token, 'Username'));
  const known = getOwn(policy.users ?? {}, username) ?? (await policy.passwordOf?.(username));
  // An unknown user costs the same work, and gets the same answer, as a wrong password.
  const secret = typeof known === 'string' ? known : '';
  const wanted = isDigest ? digestOf(nonce, textOf(created).trim(), secret) : secret;
  const isRight = timingSafeEqual(hashOf(wanted), hashOf(isDigest ? textOf(password).trim() : textOf(password)));
  if (!isRight || typeof known !== 'string')
    throw refusal('FailedAuthentication', 'the user name or the password is wrong');
  if (nonce.length > 0) nonces.claim(nonce, maxAge + CLOCK_SKEW);
  return username;
}

function checkTimes(created: XmlElement | undefined, expires: XmlElement | undefined, maxAge: number): void {
  const age = created ? Date.now() - instantOf(created) : 0;
  if (age > maxAge) throw refusal('MessageExpired', 'the token is too old');
  if (age < -CLOCK_SKEW) throw refusal('MessageExpired', 'the token was created in the future');
  if (expires && instantOf(expires) < Date.now()) throw refusal('MessageExpired', 'the message has expired');
}

function instantOf(element: XmlElement): number {
  const text = textOf(element).trim();
  const instant = INSTANT.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(instant)) throw refusal('InvalidSecurityToken', `expected a time with an offset in ${element.name}`);
  return instant;
}
