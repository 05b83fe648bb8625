import { expect, test } from 'vitest';
import { formatTest, isKnownFormat } from '../../rosetta/simple/formats.js';

const CASES = [
  ['date', '2024-02-29 0000-01-01', '2025-02-29 2025-04-31 2025-1-1 2025-01-01Z'],
  ['time', '08:30:06.25z 23:59:60Z 15:59:60-08:00', '08:30:06 24:00:00Z 22:59:60Z 01:00:00+24:00'],
  ['date-time', '2025-03-30t02:30:00+02:00', '2025-03-30T02:30:00 2025-03-30 2025-02-30T00:00:00Z'],
  ['duration', 'P4W P1Y2DT3S PT0S', 'P PT P1YT P1Y2W P1D2H -P1D'],
  ['email', 'a.b+c@example.com "a@b"@example.com a@[IPv6:::1]', 'a @a a..b@example.com a@-example.com a@[1.2.3]'],
  ['hostname', 'example.com 1a xn--4gbwdl.example', `. -a a- a_b a..b ${'a'.repeat(64)}`],
  ['ipv4', '0.0.0.0 255.255.255.255', '256.0.0.0 1.2.3 01.2.3.4'],
  ['ipv6', ':: ::1 1:2:3:4:5:6:7:8 ::ffff:1.2.3.4', '1 : 1::2::3 ::12345 1:2:3:4:5:6:7 ::1%eth0 1.2.3.4 :::'],
  ['uri', 'urn:a:b http://u:p@[::1]:80/a%20b?c=/?#d file:///a', '//a /a 1a:b http://a/% http://a:b/ http://é a:#b#'],
  ['uri-reference', '//a ../a:b #a ?', ':a a\\b [a] a#b#'],
  ['iri', 'http://é.example/ü', 'é'],
  ['iri-reference', 'é#ü', 'é\\'],
  ['uri-template', 'http://example.com/{a.b}{?c*,d:3}', '{a {} {a:0} {a.} a}'],
  ['uuid', '2EB8AA08-aa98-11ea-b4aa-73b441d16380', '2eb8aa08aa9811eab4aa73b441d16380'],
  ['regex', '^(a|b)+$', '(a \\a'],
  ['json-pointer', '/ /a~0~1/0', 'a /~ /~2'],
  ['relative-json-pointer', '0 1# 12/a', '/a 01 -1 0##'],
  ['byte', 'AP8=', 'AP8'],
];

test.each(CASES)('%s', (name, good, bad) => {
  expect(good.split(' ').filter((text) => !formatTest(name)(text))).toEqual([]);
  expect(bad.split(' ').filter(formatTest(name))).toEqual([]);
});

test.each(CASES)('%s gives an answer for very long texts', (name) => {
  for (const unit of ['a', '1', 'a.', '/', '{', '@', ':']) {
    expect(formatTest(name)(`${unit.repeat(300_000)}~(\\`)).toBe(false);
  }
});

test('other names are not formats', () => {
  expect(['uuid', 'colour', 'toString'].map(isKnownFormat)).toEqual([true, false, false]);
});
