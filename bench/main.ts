/** `npm run bench [-- SUITE…]`: runs the named suites, or all, and prints Markdown tables. */
import { availableParallelism, cpus } from 'node:os';
import { table, targets } from './harness.js';

/** `command` goes first: spawning from a process that has grown would add to both of its times. */
const SUITES = [
  'command',
  'scaling',
  'fit',
  'peers',
  'proof',
  'accuracy',
  'files',
  'text',
  'scenes',
  'stems',
  'geometry',
  'page',
  'bundle',
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}"; choose from ${SUITES.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked.length ? asked : SUITES) await import(`./suites/${name}.js`);
if (targets.length) {
  table(
    'Targets',
    ['work', 'target', 'measured', 'met'],
    targets.map(({ work, wanted, measured, met }) => [work, wanted, measured, met ? 'yes' : 'no']),
  );
}
