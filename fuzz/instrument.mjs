// A module hook that puts a counter in each branch of the built package, and collects its short string literals.
import { parseAst } from 'rolldown/parseAst';

const BUILT = new URL('../dist/', import.meta.url).href;
const WORD = /^[^ ]{1,60}$/;

const STATEMENTS = { IfStatement: ['consequent', 'alternate'] };
const EXPRESSIONS = {
  ConditionalExpression: ['consequent', 'alternate'],
  LogicalExpression: ['right'],
  ArrowFunctionExpression: ['body'],
};

function instrument(source) {
  const insertions = [];
  const words = new Set();
  let count = 0;
  const probe = () => `$probes[${count++}]++`;

  function visit(node, wrapping) {
    if (node.type === 'ImportDeclaration') return;
    if (typeof node.value === 'string' && WORD.test(node.value)) words.add(node.value);
    const isBlock = node.type === 'BlockStatement';
    const [before, after] = isBlock || !wrapping ? ['', ''] : wrapping;
    if (before) insertions.push([node.start, before.replace('#', probe)]);
    if (isBlock) insertions.push([node.start + 1, `${probe()};`]);
    if (node.type === 'SwitchCase' && node.consequent[0]) insertions.push([node.consequent[0].start, `${probe()};`]);
    for (const [key, value] of Object.entries(node)) {
      const asStatement = STATEMENTS[node.type]?.includes(key) && ['{#;', '}'];
      const asExpression = EXPRESSIONS[node.type]?.includes(key) && ['(#,', ')'];
      for (const child of [value].flat()) if (child?.type) visit(child, asStatement || asExpression);
    }
    if (node.type === 'IfStatement' && !node.alternate) insertions.push([node.end, `else{${probe()}}`]);
    if (after) insertions.push([node.end, after]);
  }
  visit(parseAst(source));

  let code = `const $probes = globalThis.$probesFor(${count}, ${JSON.stringify([...words])});`;
  let at = 0;
  for (const [offset, text] of insertions.sort(([one], [other]) => one - other)) {
    code += source.slice(at, offset) + text;
    at = offset;
  }
  return code + source.slice(at);
}

export async function load(url, context, next) {
  const loaded = await next(url, context);
  return url.startsWith(BUILT) ? { ...loaded, source: instrument(String(loaded.source)) } : loaded;
}
