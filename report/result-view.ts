import { formatCount, plural } from '../lib/units.ts';
import { type Html, html, percent, section } from './html.ts';
import type { Bar, Picture, Rule } from './picture.ts';

function formatFigure(value: number): string {
  return Number.isInteger(value) || value >= 1000 ? formatCount(Math.round(value)) : value.toPrecision(3);
}

export function barChart(bars: Bar[], format = formatFigure): Html {
  const most = Math.max(...bars.map(({ value }) => value));
  const rows = bars.map(
    ({ label, value }) =>
      html`<tr><th scope="row" title="${label}"><bdi>${label}</bdi></th><td>${value > 0 && html`<div class="bar" style="width:${percent(value, most)}"></div>`}</td><td>${format(value)}</td></tr>`,
  );
  // Labels take the room that they need, up to half.
  const longest = Math.max(...bars.map(({ label }) => label.length));
  return html`<table class="bars ${longest <= 8 ? 'short' : longest > 16 ? 'long' : ''}">${rows}</table>`;
}

export function resultView(picture: Picture): Html {
  const { title } = picture;
  const rows = { top: 'bars', documents: 'documents', rules: 'first', lines: 'lines' }[picture.kind];
  if ((picture[rows as keyof Picture] as string).length === 0) return section('Result', 'The result is empty.');
  switch (picture.kind) {
    case 'top': {
      const { bars, convergence } = picture;
      return section(
        title,
        '',
        html`<div class="panels"><div class="panel">${barChart(bars)}</div>${convergence && convergenceChart(convergence)}</div>`,
      );
    }
    case 'documents': {
      const cards = picture.documents.map(
        ({ id, bars }) => html`<div class="panel"><h3 title="${id}"><bdi>${id}</bdi></h3>${barChart(bars)}</div>`,
      );
      return section(
        title,
        `For the first ${plural(cards.length, 'document')} in the result.`,
        html`<div class="panels narrow">${cards}</div>`,
      );
    }
    case 'rules': {
      const { sample, first, count } = picture;
      const which =
        sample.length < count
          ? `${formatCount(sample.length)} of ${plural(count, 'rule')}, evenly spread`
          : plural(count, 'rule');
      return section(
        title,
        `${which}. A larger dot has more lift.`,
        html`<div class="panels">${rulesChart(sample)}${rulesTable(first)}</div>`,
      );
    }
    case 'lines':
      return section(title, '', html`<pre class="panel">${picture.lines.join('\n')}</pre>`);
  }
}

interface Axis {
  title: string;
  ticks: number[];
  /** From 0 to 1. */
  place(value: number): number;
  format(value: number): string;
}

function linearAxis(title: string, values: number[], format = formatFigure): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || most || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const found = power * ([1, 2, 5, 10].find((factor) => factor * power >= rough) as number);
  const step = values.every(Number.isInteger) ? Math.max(1, found) : found;
  const to = Math.ceil(most / step - 1e-9);
  const from = Math.min(to - 1, Math.floor(least / step + 1e-9));
  const ticks = Array.from({ length: to - from + 1 }, (_, index) => (from + index) * step);
  return { title, ticks, format, place: (value) => (value / step - from) / (to - from) };
}

function logAxis(title: string, values: number[], format: Axis['format']): Axis {
  const exponents = values.map(Math.log10);
  const axis = linearAxis(title, [Math.floor(Math.min(...exponents)), Math.ceil(Math.max(...exponents))]);
  return {
    title,
    format,
    ticks: axis.ticks.map((tick) => 10 ** tick),
    place: (value) => axis.place(Math.log10(value)),
  };
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [480, 460, 62, 18, 12, 46];

function plot(
  title: string,
  across: Axis,
  up: Axis,
  marks: (x: (value: number) => string, y: (value: number) => string) => Html[],
): Html {
  const x = (value: number) => (LEFT + across.place(value) * (WIDTH - LEFT - RIGHT)).toFixed(1);
  const y = (value: number) => (HEIGHT - BOTTOM - up.place(value) * (HEIGHT - TOP - BOTTOM)).toFixed(1);
  return html`<div class="panel"><h3>${title}</h3><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
${up.ticks.map((tick) => html`<line x1="${LEFT}" x2="${WIDTH - RIGHT}" y1="${y(tick)}" y2="${y(tick)}"/><text x="${LEFT - 8}" y="${y(tick)}" dy="4" text-anchor="end">${up.format(tick)}</text>`)}
${across.ticks.map((tick) => html`<text x="${x(tick)}" y="${HEIGHT - BOTTOM + 18}" text-anchor="middle">${across.format(tick)}</text>`)}
<text x="${(LEFT + WIDTH - RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${across.title}</text>
<text transform="translate(12 ${(HEIGHT - BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${up.title}</text>
${marks(x, y)}</svg></div>`;
}

function convergenceChart(all: { iteration: number; change: number }[]): Html | undefined {
  // A logarithmic axis has no place for 0.
  const steps = all.filter(({ change }) => change > 0);
  if (steps.length === 0) return undefined;
  const across = linearAxis('iteration', [0, ...steps.map(({ iteration }) => iteration)]);
  const up = logAxis(
    'change of all ranks',
    steps.map(({ change }) => change),
    (value) => value.toExponential(0),
  );
  return plot('Convergence', across, up, (x, y) => [
    html`<polyline points="${steps.map(({ iteration, change }) => `${x(iteration)},${y(change)} `)}"/>`,
    ...steps.map(
      ({ iteration, change }) =>
        html`<circle class="step" cx="${x(iteration)}" cy="${y(change)}" r="2.5"><title>iteration ${iteration}: ${change}</title></circle>`,
    ),
  ]);
}

function asPercent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function itemsOf(list: string): string {
  return list.replace(/\\(.)|,/g, (whole, escaped) =>
    escaped === undefined ? ' + ' : /[,\\]/.test(escaped) ? escaped : whole,
  );
}

function rulesChart(rules: Rule[]): Html {
  const supports = rules.map(({ support }) => support);
  const isWide = Math.max(...supports) > 10 * Math.min(...supports);
  const across = (isWide ? logAxis : linearAxis)('support', supports, asPercent);
  const up = linearAxis('confidence', [...rules.map(({ confidence }) => confidence), 0.999], asPercent);
  const mostLift = Math.max(...rules.map(({ lift }) => lift));
  return plot('Support and confidence', across, up, (x, y) =>
    rules.map(({ antecedent, consequent, support, confidence, lift }) => {
      const radius = (1.5 + 5.5 * Math.sqrt(lift / mostLift)).toFixed(1);
      return html`<circle cx="${x(support)}" cy="${y(confidence)}" r="${radius}"><title>${itemsOf(antecedent)} → ${itemsOf(consequent)}, lift ${formatFigure(lift)}</title></circle>`;
    }),
  );
}

function rulesTable(rules: Rule[]): Html {
  const rows = rules.map(
    ({ antecedent, consequent, support, confidence, lift }) =>
      html`<tr><th scope="row"><bdi>${itemsOf(antecedent)}</bdi> → <b><bdi>${itemsOf(consequent)}</bdi></b></th><td>${asPercent(support)}</td><td>${asPercent(confidence)}</td><td>${formatFigure(lift)}</td></tr>`,
  );
  return html`<div class="panel"><table class="figures"><thead><tr><th>Most confident</th><th>Support</th><th>Conf.</th><th>Lift</th></tr></thead>${rows}</table></div>`;
}
