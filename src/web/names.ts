/** Options as people and shells write them. */
import type { Command, Options } from './messages.js';

/** `probeRadius` is "probe radius". */
export function words(name: string, between = ' '): string {
  return name.replace(/[A-Z]/g, (letter) => between + letter.toLowerCase());
}

/** Double quotes where they do, as Windows knows no others. */
function quoted(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** The command line that gives the same result as these options do. */
export function commandLine(command: Command, file: string, options: Options): string {
  const flags = Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const flag = `--${words(name, '-')}`;
    return value === true ? [flag] : [flag, String(value)];
  });
  return ['zonefit', command, file.replace(/^-/, './-'), ...flags].map(quoted).join(' ');
}
