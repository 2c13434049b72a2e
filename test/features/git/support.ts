import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { app } from '../../../src/app.ts';
import { asShineError } from '../../../src/base/errors.ts';
import { execute } from '../../../src/core/commands/execute.ts';
import { ROOT, sandbox, toolPath } from '../../support/index.ts';

const no = async () => {};

/** A repository in a sandbox. `run` goes through the command tree in this process, which saves starting Node. */
export class Repo {
  /** What Shine printed, and asked. */
  said = [];
  /** The start of the label to pick at each question. Without any, there is nobody to ask. */
  answers = [];
  /** The files that have an unsaved buffer. */
  unsaved = [];
  shine = join(ROOT, 'bin/shine');

  constructor(box) {
    this.box = box;
    // Git 2.30 does not know GIT_CONFIG_GLOBAL.
    box.write({ '../config/git/config': box.read('../gitconfig') });
    // This process must not count as one of the sandbox's hosts.
    const runtime = join(box.base, 'own');
    fs.mkdirSync(runtime);
    for (const [name, value] of Object.entries({ ...box.env, XDG_RUNTIME_DIR: runtime })) {
      if (/^(GIT|XDG)_/.test(name)) vi.stubEnv(name, value);
    }
    onTestFinished(() => vi.unstubAllEnvs());
  }

  /** Runs the test's own shell lines, and gives their output. */
  sh(script, cwd = '.') {
    const options = { cwd: this.box.path(cwd), env: this.box.env, encoding: 'utf8', maxBuffer: 1 << 28 };
    const { status, stdout, stderr } = spawnSync('bash', ['-ec', script], options);
    if (status !== 0) throw new Error(`${script}\n${stdout}${stderr}`);
    return stdout.trimEnd();
  }

  /** Runs `git WORDS…`, given as a list or as one text. Gives the outcome. */
  async outcome(words, { cwd = '.', signal = new AbortController().signal } = {}) {
    const say = (text) => void this.said.push(text);
    const answer = async (prompt, labels) => {
      say([prompt, ...(labels ?? [])].join('\n'));
      const wanted = this.answers.shift();
      const given = typeof wanted === 'function' ? wanted() : wanted;
      return given === undefined || !labels ? given : labels.findIndex((label) => label.includes(given));
    };
    const ui = {
      commandPrefix: 'shine',
      interactive: this.answers.length > 0,
      print: say,
      output: say,
      beginOutput: no,
      progress: () => ({ report: say, end: no }),
      select: answer,
      input: (prompt) => answer(prompt),
      reload: no,
      diagnostics: no,
      unsaved: async () => this.unsaved.map((name) => this.box.path(name)),
    };
    const origin = { app, ui, cwd: this.box.path(cwd), setup: {}, profiles: {}, yes: false, signal };
    return execute(origin, ['git', ...(Array.isArray(words) ? words : words.split(' '))]);
  }

  run = async (words, options) => JSON.parse(JSON.stringify((await this.outcome(words, options)).result));
  text = async (words) => (await this.outcome(words)).render().join('\n');

  /** The error of a command that must fail. */
  async error(words, options) {
    const outcome = await this.outcome(words, options).catch(asShineError);
    if (!(outcome instanceof Error)) throw new Error(`It did not fail: ${JSON.stringify(outcome.result)}`);
    return { code: outcome.code, message: outcome.message, status: outcome.status };
  }

  /** The status, as `{ path: status }`. */
  async files(options) {
    return Object.fromEntries((await this.run('status', options)).files.map(({ path, status }) => [path, status]));
  }

  /** The conflicts, as `{ path: resolved }`. */
  async resolved() {
    return Object.fromEntries((await this.run('resolve')).conflicts.map(({ path, resolved }) => [path, resolved]));
  }

  read = (name) => this.box.read(name);
  short = () => this.sh('git status --porcelain -uall --no-renames');
  tree = (name = 'HEAD') => this.sh(`git ls-tree -r --name-only ${name}`).split('\n');

  /** Everything that the working tree and the index hold. */
  state() {
    const git = (...args) => execFileSync('git', args, { cwd: this.box.dir, env: this.box.env }).toString('latin1');
    return {
      work: workFiles(this.box.dir),
      index: git('ls-files', '-sz').split('\0'),
      status: git('--no-optional-locks', 'status', '--porcelain', '-z', '-uall', '--no-renames').split('\0'),
    };
  }
}

/** The files below a folder, as `{ name: 'mode content' }`, both in Latin-1. */
export function workFiles(folder, prefix = '') {
  const at = (name) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'latin1')]);
  return Object.assign(
    {},
    ...fs.readdirSync(at(prefix), 'latin1').map((entry) => {
      const name = prefix + entry;
      const info = fs.lstatSync(at(name));
      if (info.isDirectory()) return entry === '.git' ? {} : workFiles(folder, `${name}/`);
      const content = (info.isSymbolicLink() ? fs.readlinkSync : fs.readFileSync)(at(name), 'latin1');
      return { [name]: `${info.mode.toString(8)} ${content}` };
    }),
  );
}

let refFormat = '';

/** Makes this test's repositories keep their refs in reftable, with the newest git. */
export function useReftable() {
  useGit('newest');
  refFormat = 'reftable';
  onTestFinished(() => {
    refFormat = '';
  });
}

/** Makes this test, and Shine in it, use the `oldest` or the `newest` git. Call it before making a repository. */
export function useGit(end) {
  const program = toolPath(`git-${end}`, 'git');
  const series = end === 'oldest' ? '2.30.' : '2.56.';
  expect(execFileSync(program, ['--version'], { encoding: 'utf8' })).toContain(series);
  vi.stubEnv('PATH', dirname(program) + delimiter + process.env.PATH);
}

/** A repository with no commit. */
export function unborn(script = '') {
  const repo = new Repo(sandbox());
  repo.sh(`git init -q --template= ${refFormat && `--ref-format=${refFormat}`}; mkdir .git/hooks .git/info; ${script}`);
  return repo;
}

/** Files `a` and `b` are committed, and then the script runs. */
export const repository = (script = '') => unborn(`echo a >a; echo b >b; git add .; git commit -qm start; ${script}`);

/** The branches `main` and `t` each change the first line of `f`, or what the scripts say. */
export function diverged({
  base = '',
  ours = 'sed -i 1s/.*/ours/ f',
  theirs = 'sed -i 1s/.*/theirs/ f',
  next = '',
} = {}) {
  return repository(`seq 12 >f; ${base || ':'}; git add -A; git commit -qm base
    git switch -qc t; ${theirs}; git add -A; git commit -qm theirs
    git switch -q main; ${ours}; git add -A; git commit -qm ours; ${next}`);
}

/** As `diverged`, with `git merge t` stopped at its conflicts. */
export const merging = (scripts = {}) => diverged({ ...scripts, next: `${scripts.next ?? ':'}; ! git merge t` });

export const SUBMODULE =
  'git clone -q . ../inner; git -c protocol.file.allow=always submodule -q add "$PWD/../inner" s';

export const hook = (name, body) =>
  `printf '%s\\n' '#!/bin/sh' '${body}' >.git/hooks/${name}; chmod +x .git/hooks/${name}`;

/** Every kind of conflict about whether a file exists. */
export const TREE_CONFLICTS = {
  base: 'seq 50 >old; echo du >du; echo ud >ud',
  ours: 'git mv old au; git rm -q du; echo ours >>ud',
  theirs: 'git mv old ua; git rm -q ud; echo theirs >>du',
};

/** The running processes that have a sandbox's environment or folder. During an `exec`, only the folder shows. */
export function processesOf(box) {
  return fs.readdirSync('/proc').flatMap((pid) => {
    try {
      const read = (name) => fs.readFileSync(`/proc/${pid}/${name}`, 'latin1');
      const isOurs = /^\d+$/.test(pid) && (read('environ') + fs.readlinkSync(`/proc/${pid}/cwd`)).includes(box.base);
      return isOurs ? { pid: Number(pid), name: read('comm').trim() } : [];
    } catch {
      return [];
    }
  });
}
