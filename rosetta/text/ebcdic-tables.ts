// Taken from GNU iconv, which the interop tests compare them with. Each page gives 256 different characters.

/** Page 37 is ISO-8859-1 in another order: the code point of each byte, in hexadecimal. */
export const PAGE_37 = [
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f',
  '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a',
  '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac',
  '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22',
  'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4',
  'b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7',
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff',
  '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
].join('');

/** By CCSID: the bytes in which a page differs from 37, and its characters for them. */
export const DIFFERENCES: ReadonlyMap<number, readonly [bytes: string, characters: string]> = new Map([
  [37, ['', '']],
  [273, ['434a4f595a5f636a7ca1b0b5babbc0ccd0dce0ecfc', '{Ä!~Ü^[ö§ß¢@¬|ä¦ü}Ö\\]']],
  [500, ['4a4f5a5fb0babb', '[!]^¢¬|']],
  [1047, ['5fadb0babbbd', '^[¬Ý¨]']],
  [1140, ['9f', '€']],
  [1141, ['434a4f595a5f636a7c9fa1b0b5babbc0ccd0dce0ecfc', '{Ä!~Ü^[ö§€ß¢@¬|ä¦ü}Ö\\]']],
  [1148, ['4a4f5a5f9fb0babb', '[!]^€¢¬|']],
]);
