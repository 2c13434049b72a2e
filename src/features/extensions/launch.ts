// Starts an extension's file, and says what is wrong with one that cannot start or does not answer.
import { closeSync, openSync, readSync } from 'node:fs';
import { basename, delimiter, dirname, extname, isAbsolute } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isExecutable, isFile, resolveTyped } from '../../base/fs/paths.ts';
import { installPath } from '../../base/locations.ts';
import { type Program, stream } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import { onPath, pathFolders } from '../../core/app/find-tool.ts';
import { isTrusted } from '../../core/config/trust.ts';
import type { Call } from './call.ts';
import { rootOf } from './files.ts';
import { depthOf } from './nesting.ts';
import { INTERPRETERS } from './settings.ts';

const HEAD_BYTES = 512;

/** The program for a call, with `oi` and `shine` on its PATH. It ends with the context's signal. */
export async function resolveProgram(ctx: Context, call: Call): Promise<Program> {
  const cwd = call.cwd ?? rootOf(ctx);
  const makeProgram = (file: string, args: readonly string[]): Program => ({
    argv: [...findStarter(ctx, file), ...args],
    cwd,
    env: { ...environmentFor(ctx, cwd), ...call.env },
    signal: ctx.signal,
  });
  if (extname(call.file).toLowerCase() !== '.oilnk') return makeProgram(call.file, call.args);
  return (await import('./link.ts')).followLink({ ...call, cwd }, makeProgram);
}

function environmentFor(ctx: Context, cwd: string): Program['env'] {
  // A global extension runs unasked in every folder, where an entry such as `.` would find that folder's programs.
  const own = isTrusted(cwd) ? [process.env.PATH] : pathFolders();
  const path = [installPath('bin'), ...own, dirname(process.execPath), installPath('bin/fallback')];
  return {
    PATH: path.filter(Boolean).join(delimiter),
    SHINE_DEPTH: String(depthOf(ctx) + 1),
    ...(ctx.ui.resident && { SHINE_HOST: String(process.pid) }),
    // Python holds back what it writes to a pipe, and would wait for the reply to a line that it never sent.
    PYTHONUNBUFFERED: '1',
  };
}

function findStarter(ctx: Context, file: string): string[] {
  const refuse = (problem: string): never => {
    throw new ShineError('cannot-start', `${file} ${problem}`);
  };
  const suffix = extname(file).slice(1);
  const key = `interpreter.${suffix || 'EXT'}`;
  const chosen = ctx.settings.get({ ...INTERPRETERS, key });
  if (chosen) {
    const root = rootOf(ctx);
    const isPath = /[\\/]/.test(chosen);
    if (isPath && !isAbsolute(chosen) && !chosen.startsWith('~') && !isTrusted(root)) {
      refuse(`needs ${chosen} (${key}) from ${root}, which is not trusted. Run: ${ctx.ui.commandPrefix} trust`);
    }
    const program = findProgram(isPath ? resolveTyped(root, chosen) : chosen);
    return [program ?? refuse(`needs ${chosen}, which was not found. Install it, or correct ${key}.`), file];
  }
  const head = readHead(file);
  if (/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(head)) refuse('starts with a byte order mark. Save it as plain UTF-8.');
  if (process.platform !== 'win32' && !isExecutable(file)) refuse('is not executable. Run chmod +x on it.');
  const shebang = /^#!(.*)(\r?)/.exec(Buffer.from(head, 'latin1').toString());
  if (!shebang) {
    const runsAsItIs = head.includes('\0') || /^(|sh|bat|cmd)$/i.test(suffix);
    return runsAsItIs ? [file] : refuse(`has no #! line. Add one, or set ${key}.`);
  }
  if (shebang[2] && process.platform !== 'win32') {
    refuse('has a #! line that ends in CRLF. Save it with LF line ends (:set fileformat=unix).');
  }
  const words = (shebang[1] ?? '').trim().split(/\s+/);
  const [wanted = '', ...flags] = basename(words[0] ?? '') === 'env' ? words.slice(1) : words;
  // Options and variables for env are its own to read.
  if (/^-|=/.test(wanted)) return [file];
  if (isAbsolute(wanted) && isFile(wanted)) return [file];
  const program = findProgram(wanted) ?? findProgram(basename(wanted));
  return [program ?? refuse(`needs ${wanted}, which was not found. Install it, or set ${key}.`), ...flags, file];
}

function findProgram(name: string): string | undefined {
  if (isAbsolute(name)) return isFile(name) ? name : undefined;
  if (name === 'python') return onPath(name) ?? onPath('python3');
  return onPath(name) ?? (name === 'node' ? process.execPath : undefined);
}

function readHead(file: string): string {
  const handle = openSync(file, 'r');
  const bytes = Buffer.alloc(HEAD_BYTES);
  try {
    return bytes.toString('latin1', 0, readSync(handle, bytes));
  } finally {
    closeSync(handle);
  }
}

export const PROBE_SECONDS = 5;
const MAX_ANSWER = 1 << 20;

/** Asks an extension about itself, within limits of time and size. Gives what it printed. */
export async function probe(ctx: Context, call: Call): Promise<string> {
  const refuse = (problem: string): ShineError =>
    new ShineError('no-answer', `${call.file} ${problem}. Run it by hand with: ${call.args.join(' ')}`);
  const limits = new AbortController();
  const giveUp = (problem: string): void => limits.abort(refuse(problem));
  const timer = setTimeout(giveUp, PROBE_SECONDS * 1000, `gave no answer within ${PROBE_SECONDS} seconds`);
  const output = { stdout: '', stderr: '' };
  try {
    const signal = AbortSignal.any([ctx.signal, limits.signal]);
    const program = await resolveProgram({ ...ctx, signal }, { ...call, env: { SHINE_PROBING: '1' } });
    const status = await stream(program, (text, name) => {
      output[name] = (output[name] + text).slice(-MAX_ANSWER - 1);
      if (output.stdout.length > MAX_ANSWER) giveUp(`gave an answer past the limit of ${MAX_ANSWER >> 20} MB`);
    });
    if (status !== 0 && !output.stdout && output.stderr.trim()) throw refuse(`failed (${likelyCause(output.stderr)})`);
    return output.stdout.replace(/^\ufeff/, '');
  } finally {
    clearTimeout(timer);
  }
}

/** The line of an extension's standard error that best tells why it failed. */
export function likelyCause(errorOutput: string): string {
  const lines = errorOutput.trim().split(/\r?\n/);
  return (lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1) ?? '').trim().slice(-2000);
}
