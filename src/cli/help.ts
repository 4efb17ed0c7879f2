import { flagName } from '../report/flag-names.js';
import type { Command } from './command.js';

const LINE_WIDTH = 80;
/** A longer term gets a line to itself. */
const MAX_TERM_WIDTH = 22;

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function definitions(entries: [term: string, meaning: string][]): string {
  const widths = entries.map(([term]) => term.length).filter((width) => width <= MAX_TERM_WIDTH);
  const indent = ' '.repeat(Math.max(...widths) + 4);
  const define = ([term, meaning]: [string, string]): string => {
    const head = `  ${term}  `;
    const body = wrap(meaning, LINE_WIDTH - indent.length).join(`\n${indent}`);
    if (head.length > indent.length) return `${head.trimEnd()}\n${indent}${body}`;
    return head.padEnd(indent.length) + body;
  };
  return entries.map(define).join('\n');
}

function paragraphs(text: string): string[] {
  return text.split(/\n\s*\n/).map((paragraph) => wrap(paragraph, LINE_WIDTH).join('\n'));
}

export function mainHelp(commands: Record<string, { summary: string }>): string {
  const entries = Object.entries(commands);
  return [
    'Usage: zonefit COMMAND [options]',
    'Minimum-zone and least-squares fits of shapes to point clouds.',
    `Commands:\n${definitions(entries.map(([name, { summary }]) => [name, summary]))}`,
    'Example:\n  zonefit fit bore.ply --tolerance 0.02',
    ...paragraphs(`"zonefit COMMAND --help" lists a command's options, and "zonefit --version" gives
      the version. Exit status: 0 done; 1 a verdict other than pass; 2 bad usage, bad input or no
      fit.`),
  ].join('\n\n');
}

export function commandHelp(name: string, summary: string, command: Command): string {
  const flags = Object.entries(command.flags).map(([key, { value, help }]): [string, string] => [
    value ? `${flagName(key)} ${value}` : flagName(key),
    help,
  ]);
  return [
    `Usage: zonefit ${[name, command.operands, '[options]'].filter(Boolean).join(' ')}`,
    ...paragraphs(`${summary} ${command.description ?? ''}`),
    `Options:\n${definitions([...flags, ['-h, --help', 'Show this help.']])}`,
    `Examples:\n${command.examples.map((example) => `  ${example}`).join('\n')}`,
  ].join('\n\n');
}
