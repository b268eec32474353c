// The job report: one page, with no script and no outside resource.
import { quote } from '../engine/shell/quote.ts';
import theme from '../lib/theme.css' with { type: 'text' };
import { formatCount, formatDuration, formatSize } from '../lib/units.ts';
import { Html, html, section } from './html.ts';
import style from './report.css' with { type: 'text' };
import { resultView } from './result-view.ts';
import { partitionsView, stagesView, timelineView, totalOf } from './run-view.ts';
import type { JobStats, StageRecord } from './stats.ts';

const MOST_COMMAND_WORDS = 60;

export function reportPage(stats: JobStats): string {
  const { job, command, status, error, stages, warnings, result } = stats;
  const words =
    command.length > MOST_COMMAND_WORDS
      ? [...command.slice(0, MOST_COMMAND_WORDS).map(quote), '…']
      : command.map(quote);
  const counters = Object.entries(stats.counters).map(
    ([name, amount]) => html`<tr><th scope="row">${name}</th><td>${formatCount(amount)}</td></tr>`,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${job}: ${status} · Millrace</title>
<style>${new Html(theme + style)}</style>
</head>
<body>
<header>
<p class="brand">Millrace job report · ${stats.startedAt.slice(0, 16).replace('T', ' ')} UTC</p>
<h1>${job} <span class="status ${status}">${status}</span></h1>
<p class="command">millrace ${words.join(' ')}</p>
${summary(stats)}
</header>
<main>
${error !== undefined && section('Cause', '', html`<pre class="panel cause">${error}</pre>`)}
${warnings.length > 0 && section('Warnings', '', html`<ul class="panel warnings">${warnings.map((warning) => html`<li>${warning}</li>`)}</ul>`)}
${result && resultView(result)}
${stages.length > 0 && [stagesView(stats), timelineView(stats), partitionsView(stats)]}
${counters.length > 0 && section('Counters', '', html`<div class="panel half"><table class="figures">${counters}</table></div>`)}
</main>
</body>
</html>
`.markup;
}

/** For each of the job's inputs, the first stage that read it. */
function firstReaders(stages: StageRecord[]): StageRecord[] {
  const known = new Set<string>();
  return stages.filter(({ name, inputs: [input] }) => {
    const isFirst = !known.has(input);
    known.add(input).add(name);
    return isFirst;
  });
}

function summary({ stages, seconds, status }: JobStats): Html {
  const last = status === 'succeeded' ? stages.slice(-1) : [];
  const figures = [
    ['Time', formatDuration(seconds)],
    ...(stages[0]?.isFinished
      ? [
          ['Input', formatSize(totalOf(firstReaders(stages), 'inputBytes'))],
          ['Shuffled', formatSize(totalOf(stages, 'shuffledBytes'))],
        ]
      : []),
    ...(last.length > 0 ? [['Records out', formatCount(totalOf(last, 'outputLines'))]] : []),
  ];
  return html`<dl class="summary">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}
