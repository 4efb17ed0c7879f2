/** The pieces that a report is laid out from. */
import { lengthUnit } from '../../api/options/output.js';
import { isList } from '../../base/checks.js';
import type { Verdict, Warning } from '../../base/result.js';
import { flagName, inFlagTerms } from '../flag-names.js';
import { usedHeadings, type Field, type Row } from '../table.js';
import { markup, Markup, type Content } from './markup.js';
import { STYLE } from './style.js';

/** Where the points came from, and what made the report. */
export interface Provenance {
  name: string;
  format: string;
  sha256?: string;
  version: string;
  /** The user's name for the part. */
  title?: string;
  /** Of the points: a name, or a length in metres. */
  unit?: string | number;
  /** The options of the call and of reading, as they were given. */
  options?: object;
}

/** A longer table would pass the size that a report keeps to. */
const MAX_TABLE_ROWS = 500;
const MAX_WARNINGS = 50;

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** What follows a length: a space and the unit's name, if it is known and has one. */
export function unitSuffix({ unit }: Provenance): string {
  const name = unit && lengthUnit(unit, 'unit').name;
  return name && !/\d/.test(name) ? ` ${name}` : '';
}

export function page(kind: string, subtitle: string, from: Provenance, body: Content): string {
  const title = from.title?.trim();
  const unit = from.unit && lengthUnit(from.unit, 'unit').name;
  const facts = [title && kind, from.name, subtitle, unit && `lengths in ${unit}`];
  const report = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${kind}: ${title || from.name}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><h1>${title || kind}</h1><p>${facts.filter(Boolean).join(' · ')}</p></header>
${body}
<footer>Made by zonefit ${from.version}. Lengths are in ${unit || 'the unit of the input'}. The figures describe
the points as given, and allow nothing for the uncertainty of their measurement.</footer>
</body>
</html>
`;
  return report.source;
}

export function headline(verdict: Verdict | undefined, figures: Field[]): Markup {
  const item = ([label, value]: Field, style = ''): Content =>
    value !== undefined &&
    markup`<div class="${style}"><dt>${capitalised(label)}</dt><dd>${value}</dd></div>`;
  const items = [
    item(['verdict', verdict], `verdict ${verdict}`),
    figures.map((field) => item(field)),
  ];
  return markup`<dl class="headline">${items}</dl>`;
}

/** What the reader must know before any figure. */
export function statement(warning: Warning | undefined): Content {
  return warning && markup`<p class="statement">${capitalised(inFlagTerms(warning))}.</p>`;
}

export function warningList(warnings: readonly Warning[]): Content {
  const items = warnings
    .slice(0, MAX_WARNINGS)
    .map((warning) => markup`<li>${capitalised(inFlagTerms(warning))}.</li>`);
  const rest =
    warnings.length > MAX_WARNINGS && markup`<li>And ${warnings.length - MAX_WARNINGS} more.</li>`;
  return (
    items.length > 0 &&
    markup`<section class="warnings"><h2>Warnings</h2><ul>${items}${rest}</ul></section>`
  );
}

export function fieldTable(title: string, fields: readonly Field[]): Markup {
  const rows = fields.map(
    ([label, value]) =>
      value !== undefined && markup`<tr><th>${capitalised(label)}</th><td>${value}</td></tr>`,
  );
  return markup`<section><h2>${title}</h2><table class="fields">${rows}</table></section>`;
}

/** One row a record. A column in which no record has a value is left out. */
export function recordTable(title: string, records: readonly Row[]): Content {
  if (records.length === 0) return null;
  const keys = usedHeadings(records);
  const head = keys.map((key) => markup`<th>${capitalised(key)}</th>`);
  const rows = records
    .slice(0, MAX_TABLE_ROWS)
    .map((record) => markup`<tr>${keys.map((key) => markup`<td>${record[key]}</td>`)}</tr>`);
  const rest = records.length - rows.length;
  return markup`<section><h2>${title}</h2>
<table class="list"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>
${rest > 0 && markup`<p>And ${rest} more, which the JSON and CSV list.</p>`}</section>`;
}

export function figure(title: string, note: string, plot: Content): Content {
  return (
    plot &&
    markup`<figure><figcaption><h2>${title}</h2><p>${note}</p></figcaption>${plot}</figure>\n`
  );
}

/** Side by side. An absent part keeps its place, so that the others keep their size. */
export function columns(...parts: Content[]): Markup {
  return markup`<div class="columns">${parts.map((part) => markup`<div>${part}</div>`)}</div>\n`;
}

export function threeColumns(parts: Content[]): Markup {
  return markup`<div class="columns three">${parts}</div>\n`;
}

/** An option's value as it would be typed. What only a program can pass, as a signal, has none. */
function formatOption(value: unknown): string | undefined {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' || typeof value === 'string') return String(value);
  if (isList(value)) return Array.from(value).join(', ');
  const { min, max } = Object(value) as { min?: unknown; max?: unknown };
  return isList(min) ? `${formatOption(min)} to ${formatOption(max)}` : undefined;
}

/** Every option that was given, under its flag's name; then the input and the software. */
export function inputFields({ name, format, sha256, version, options }: Provenance): Field[] {
  const given = Object.entries(options ?? {}).map(([option, value]): Field => [
    flagName(option),
    formatOption(value),
  ]);
  return [
    ...given,
    ['input', `${name} (${format === 'text' ? format : format.toUpperCase()})`],
    ['SHA-256', sha256],
    ['software', `zonefit ${version}`],
  ];
}
