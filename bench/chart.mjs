// Ratios as bars on a logarithmic scale, which grow left or right from 1x.
const [WIDTH, LEFT, RIGHT, TOP, LINE, BAR] = [900, 390, 50, 50, 24, 9];
const TICKS = [0.5, 1, 2, 4, 8, 16, 32, 64];
const COLOURS = ['#1f5fa8', '#e08a1e'];

const xOf = (ratio) =>
  Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * Math.log(ratio / TICKS[0])) / Math.log(TICKS.at(-1) / TICKS[0]));
const text = (x, y, content, more = '') => `<text x="${x}" y="${y}" ${more}>${content}</text>`;

export function chartOf(lines, series) {
  const height = TOP + lines.length * LINE + 10;
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 4}V${height - 10}" stroke="${tick === 1 ? '#222' : '#ddd'}"/>`,
    text(xOf(tick), TOP - 10, `${tick}x`, 'text-anchor="middle"'),
  ]);
  const legend = series.map((name, index) => text(LEFT + index * 90, 18, `■ ${name}`, `fill="${COLOURS[index]}"`));
  const bars = lines.flatMap(({ name, against, ratios }, row) => [
    text(LEFT - 12, TOP + row * LINE + 14, `${name}, against ${against}`, 'text-anchor="end"'),
    ...ratios.map((ratio, index) => {
      const [from, to] = [xOf(1), xOf(ratio)].sort((one, other) => one - other);
      const y = TOP + row * LINE + index * BAR + 1;
      return `<rect x="${from}" y="${y}" width="${to - from + 1}" height="${BAR}" fill="${COLOURS[index]}"/>`;
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    '<title>Speed as a ratio to each peer</title>',
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...grid,
    ...legend,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
