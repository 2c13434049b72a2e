// Runs the git commands that change a repository. They finish even if Shine is killed, so they use files, not pipes:
// a path that is cut short would name another file, and a closed output would end git halfway.
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listFolder } from '../../base/fs/folders.ts';
import { isRunning } from '../../base/process/is-running.ts';
import { type Program, start } from '../../base/process/process.ts';
import { failure } from './git.ts';
import { type Repository, readTrimmed } from './repository.ts';

const SCRATCH = 'shine-work-';
const ORPHAN_WAIT_MS = 10_000;

/**
 * Defines the step `keep_assumed COMMAND…`, for a command that resets the working tree. A reset drops the edits of a
 * file marked `--assume-unchanged`, but keeps those of one marked `--skip-worktree`. It reads the file `assumed`.
 */
const KEEP_ASSUMED = `keep_assumed() {
    [ -s "$work/assumed" ] || { "$@"; return; }
    git update-index --skip-worktree -z --stdin <"$work/assumed" || return
    "$@"; result=$?
    git update-index --no-skip-worktree -z --stdin <"$work/assumed"; return $result
  }`;

export interface Steps {
  /** Constant text for git's own shell. It finds its files in `$work`, and its arguments in `$@`. */
  script: string;
  args?: readonly string[];
  files?: Readonly<Record<string, Buffer | string>>;
  /** It runs hooks or signs, so it may ask questions, and the user may stop it. */
  interactive?: boolean;
}

export interface StepsResult {
  ok: boolean;
  output: string;
}

/** Gives work a folder for temporary files, on the repository's file system. */
export async function withScratch<T>(repo: Repository, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(repo.shineFile(SCRATCH));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs steps as one process, which then removes the scratch folder. */
export async function runSteps(repo: Repository, steps: Steps, scratch?: string): Promise<StepsResult> {
  if (!scratch) return withScratch(repo, (folder) => runSteps(repo, steps, folder));
  const { script, args = [], files = {}, interactive } = steps;
  for (const [name, content] of Object.entries(files)) writeFileSync(join(scratch, name), content);
  // An alias runs in the shell that git brings on every system. On a signal only the step at hand ends.
  const alias = `alias.shine-steps=!steps() { work=$1; shift; echo $$ >"$work/pid" || exit
    trap 'rm -rf "$work"' EXIT; trap : HUP INT TERM; ${KEEP_ASSUMED}; ${script}\n}; steps`;
  const log = join(scratch, 'output');
  const [writer, reader] = [openSync(log, 'a'), openSync(log, 'r')];
  const run = async (env: Program['env'], foreground: boolean): Promise<number> => {
    const program = repo.program(['-c', alias, 'shine-steps', scratch, ...args], env);
    const options = { stdio: ['ignore' as const, writer, writer], outlive: true, foreground };
    return (await start({ ...program, signal: interactive ? program.signal : undefined }, options)).exited;
  };
  try {
    const status = await (interactive
      ? (await import('./remote/prompts.ts')).withPrompts(repo.ctx, run)
      : run({}, false));
    if (status !== 0) repo.ctx.signal.throwIfAborted();
    return { ok: status === 0, output: readFileSync(reader, 'utf8') };
  } finally {
    closeSync(writer);
    closeSync(reader);
  }
}

/** As `runSteps`, but failing is an error. */
export async function mustRun(repo: Repository, verb: string, steps: Steps, scratch?: string): Promise<void> {
  const { ok, output } = await runSteps(repo, steps, scratch);
  if (!ok) throw failure(verb, output);
}

/** The steps for one of git's everyday commands. */
export const oneCommand = (...args: string[]): Steps => ({ script: 'git "$@"', args, interactive: true });

const isTemporary = (name: string): boolean => name.startsWith(SCRATCH) || name.endsWith('.shine-tmp');

/** Waits for the steps of a Shine that was killed, and removes what one left before its steps began. */
export async function cleanUpScratch(repo: Repository): Promise<void> {
  const deadline = Date.now() + ORPHAN_WAIT_MS;
  for (const { name } of listFolder(repo.location.gitFolder).filter(({ name }) => isTemporary(name))) {
    const isInUse = (): boolean => {
      const pid = Number(readTrimmed(repo.shineFile(`${name}/pid`)));
      return pid > 0 && isRunning(pid);
    };
    while (isInUse() && Date.now() < deadline) await sleep(20, undefined, { signal: repo.ctx.signal });
    if (!isInUse()) rmSync(repo.shineFile(name), { recursive: true, force: true });
  }
}
