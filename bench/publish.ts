// `make bench-docs`: puts each race's last rows into docs/performance.md, and draws its chart.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { html } from '../report/html.ts';
import { RACES, resultPath } from './races.ts';
import { formatRow, HEADER, type Row } from './report.ts';

const PAGE = 'docs/performance.md';
const [LABEL_WIDTH, PLOT_WIDTH, ROW_HEIGHT, TOP] = [340, 440, 24, 56];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

function chart(speeds: NonNullable<Row['speed']>[]): string {
  const x = (ratio: number) =>
    Math.round(LABEL_WIDTH + (PLOT_WIDTH * Math.log2(ratio / TICKS[0])) / (TICKS.length - 1));
  const bottom = TOP + speeds.length * ROW_HEIGHT;
  const grid = TICKS.map(
    (tick) =>
      html`<path d="M${x(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? '#5b686c' : '#e0dfd8'}"/><text x="${x(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}×</text>\n`,
  );
  const bars = speeds.map(({ label, ratio, goal }, index) => {
    const y = TOP + (index + 0.5) * ROW_HEIGHT;
    return html`<text x="${LABEL_WIDTH - 10}" y="${y + 4}" text-anchor="end">${label}</text>
<path d="M${x(1)} ${y}H${x(ratio)}" stroke="${ratio >= goal ? '#0b6e7f' : '#c9822b'}" stroke-width="12"/>
<path d="M${x(goal)} ${y - 9}v18" stroke="#1d2629" stroke-width="2"/>
<text x="${x(Math.max(ratio, goal)) + 7}" y="${y + 4}">${ratio.toFixed(ratio < 10 ? 2 : 0)}×</text>\n`;
  });
  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LABEL_WIDTH + PLOT_WIDTH + 40} ${bottom + 30}" font-family="sans-serif" font-size="12" fill="#1d2629">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="15" font-weight="bold">How many times as fast as the peer Millrace is</text>
<text x="16" y="42" fill="#5b686c">A black mark is the target. Orange bars miss it, and a bar to the left of 1× is a loss.</text>
${grid}${bars}</svg>
`.markup;
}

const rows: Row[] = Object.keys(RACES).flatMap((race) => {
  if (existsSync(resultPath(race))) return JSON.parse(readFileSync(resultPath(race), 'utf8'));
  console.error(`The race ${race} has not been run here, so the table has no rows of it.`);
  return [];
});
const page = readFileSync(PAGE, 'utf8');
const start = page.indexOf(HEADER[0]);
const table = [...HEADER, ...rows.map(formatRow)].join('\n');
writeFileSync(PAGE, page.slice(0, start) + table + page.slice(page.indexOf('\n\n', start)));
writeFileSync('docs/images/performance.svg', chart(rows.flatMap(({ speed }) => speed ?? [])));
