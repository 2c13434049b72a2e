import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { log } from '../../../base/log.ts';
import { stream } from '../../../base/process/process.ts';
import { onPath } from '../../../core/app/find-tool.ts';
import type { Packages, Tool } from '../../../core/app/tool.ts';
import type { Progress } from '../../../core/editor/ui.ts';

/** Runs a program in the install's folder and gives its standard output. It throws an `InstallFailure` if that fails. */
export type Run = (argv: readonly string[], cwd?: string) => Promise<string>;

export interface Install {
  tool: Tool;
  /** Empty at first. The tool's programs must end up in `bin/` there. */
  folder: string;
  /** The package manager's path. */
  manager: string;
  run: Run;
}

/** A place that packages come from. */
export interface Source {
  key: Exclude<keyof Packages, 'byHand'>;
  name: string;
  /** The programs that can fetch from it, the best first. */
  managers: readonly string[];
  manager(): string | undefined;
  install(install: Install): Promise<void>;
}

export function source(definition: Omit<Source, 'manager'>): Source {
  return { ...definition, manager: () => definition.managers.map(onPath).find(Boolean) };
}

/** One source did not work. Another still may. */
export class InstallFailure extends Error {}

const REPORT_MS = 250;

export function runner(folder: string, progress: Progress, signal: AbortSignal): Run {
  const began = Date.now();
  return async (argv, cwd = folder) => {
    const output = { stdout: '', stderr: '' };
    let latest = basename(argv[0] ?? '');
    // The clock shows life while a package manager is silent.
    const report = (): void => progress.report(`${Math.round((Date.now() - began) / 1000)} s, ${latest}`);
    const timer = setInterval(report, REPORT_MS);
    const status = await stream({ argv, cwd, env: { LC_ALL: 'C' }, signal }, (text, name) => {
      output[name] += text;
      latest = meaningfulLines(text).at(-1) ?? latest;
    }).finally(() => clearInterval(timer));
    if (status === 0) return output.stdout;
    log(`${argv.join(' ')} ended with status ${status}\n${output.stdout}${output.stderr}`);
    const lines = meaningfulLines(output.stderr || output.stdout);
    const errors = lines.filter((line) => /^E:|error|critical|does not exist/i.test(line));
    const cause = (errors.length ? errors.slice(0, 2) : lines.slice(-1)).join(' ') || `status ${status}`;
    throw new InstallFailure(`${basename(argv[0] ?? '')} failed (${cause.slice(0, 300)})`);
  };
}

/** Leaves out rules and blank lines. */
function meaningfulLines(text: string): string[] {
  return stripVTControlCharacters(text)
    .split(/[\r\n]+/)
    .filter((line) => /\w/.test(line))
    .map((line) => line.replace(/\s+/g, ' ').trim());
}
