/** Timing, memory and tables for the suites. Every target is a ratio of two times from one run. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Bench } from 'tinybench';

/** The built package, as its users get it. */
export const built = {
  main: (await import('../dist/node/index.js')) as typeof import('../src/index.js'),
  io: (await import('../dist/node/io.js')) as typeof import('../src/api/io.js'),
};
export const COMMAND = 'dist/node/cli.cjs';

export interface Target {
  work: string;
  wanted: string;
  measured: string;
  met: boolean;
}

export const targets: Target[] = [];

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The warm median, in milliseconds. */
export async function timed(work: () => unknown, iterations = 7): Promise<number> {
  const bench = new Bench({
    iterations,
    time: 500,
    warmupIterations: 1,
    warmupTime: 1000,
    throws: true,
  });
  const [{ result }] = await bench.add('work', async () => void (await work())).run();
  if (result.state !== 'completed') throw new Error(`the benchmark ended as ${result.state}`);
  return result.latency.p50;
}

/** One cold run, for work that takes many seconds. */
export async function once<T>(
  work: () => T | Promise<T>,
): Promise<[milliseconds: number, value: T]> {
  const started = performance.now();
  const value = await work();
  return [performance.now() - started, value];
}

export function node(...args: string[]): string {
  // A certificate file would add its loading time to every start, and so flatter the ratios.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return execFileSync(process.execPath, args, {
    encoding: 'utf8',
    env,
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
}

/** Runs Node, and gives the JSON that it prints with its peak resident memory in MB. */
export function withMemory(...args: string[]): { result: never; megabytes: number } {
  const [result, kilobytes] = node('-r', './bench/peak-memory.cjs', ...args).split('\n');
  return { result: JSON.parse(result) as never, megabytes: Number(kilobytes) / 1024 };
}

export function figure(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(0);
  return Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 6 });
}

export function count(points: number): string {
  return points >= 1e6 ? `${points / 1e6}M` : points >= 1e3 ? `${points / 1e3}k` : String(points);
}

export function table(title: string, headings: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`;
  const body = [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
  console.log(`\n### ${title}\n\n${body}`);
}

export function notice(text: string): void {
  console.log(`\nNotice: ${text}.`);
}

export function atLeast(work: string, value: number, least: number, unit: string): void {
  targets.push({
    work,
    wanted: `at least ${least}${unit}`,
    measured: figure(value),
    met: value >= least,
  });
}

export function atMost(work: string, value: number, most: number, unit: string): void {
  targets.push({
    work,
    wanted: `at most ${most}${unit}`,
    measured: figure(value),
    met: value <= most,
  });
}

let folder: string | undefined;

/** A path in a folder that goes when the process ends. */
export function scratchFile(name: string): string {
  if (!folder) {
    const made = (folder = mkdtempSync(path.join(tmpdir(), 'zonefit-bench-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return path.join(folder, name);
}
