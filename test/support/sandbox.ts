import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installPath, userPath } from '../../src/base/locations.ts';
import { onPath } from '../../src/core/app/find-tool.ts';

export const ROOT = installPath();
/** The tools that `npm test` installed. Sandboxes share them. */
export const TOOLS = userPath('data', 'tools');
const HAXE = process.env.SHINE_TEST_HAXE ? `haxe-${process.env.SHINE_TEST_HAXE}` : 'haxe';

/**
 * What a person's shell, editor or git hook has set, which would make a test's result depend on who runs it. The
 * certificates only slow Node's start.
 */
const PERSONAL = [
  /^(N?VIM.*|MYVIMRC|EDITOR|VISUAL|PAGER)$/,
  /^(GIT_(?!SSL_|EXEC_PATH$).*|SSH_ASKPASS.*)$/,
  /^(LC_.*|LANGUAGE|(FORCE|NO)_COLOR|TMUX.*|BASH_ENV|ENV|CDPATH|ZDOTDIR)$/,
  /^(FLEX_HOME|AIR_HOME|NODE_EXTRA_CA_CERTS)$/,
];
const isShared = ([name]) => !PERSONAL.some((pattern) => pattern.test(name));

/** A temporary working folder, with XDG folders and a git configuration of its own. */
export class Sandbox {
  base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'shine-')));
  dir = join(this.base, 'work');
  env;
  cleanups = [];

  constructor({ tools = true } = {}) {
    this.env = {
      ...Object.fromEntries(Object.entries(process.env).filter(isShared)),
      LANG: 'C.UTF-8',
      // Neovim lets the shell list a plugin's files if its path holds a quote, and sh and fish find none.
      SHELL: onPath('bash'),
      TERM: 'xterm-256color',
      GIT_CONFIG_GLOBAL: join(this.base, 'gitconfig'),
      GIT_CONFIG_NOSYSTEM: '1',
    };
    for (const name of ['CONFIG_HOME', 'DATA_HOME', 'STATE_HOME', 'CACHE_HOME', 'RUNTIME_DIR']) {
      this.env[`XDG_${name}`] = join(this.base, name.split('_')[0].toLowerCase());
      fs.mkdirSync(join(this.env[`XDG_${name}`], 'shine'), { recursive: true, mode: 0o700 });
    }
    fs.mkdirSync(this.dir);
    fs.writeFileSync(
      this.env.GIT_CONFIG_GLOBAL,
      '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[maintenance]\nauto = false\n',
    );
    if (HAXE !== 'haxe') Object.assign(this.env, { HAXEPATH: '', HAXE_HOME: join(TOOLS, HAXE) });
    if (tools) fs.symlinkSync(TOOLS, join(this.base, 'data/shine/tools'));
  }

  path = (...parts) => resolve(this.dir, ...parts);
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  exists = (name) => fs.existsSync(this.path(name));

  /** Writes files, given as `{ name: content }`. One that starts with `#!` is executable. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
    }
    return this;
  }

  /** Starts a program. `output()` gives what it has printed so far, and `done` its status and streams. */
  start(argv, { cwd = '.', env = {}, input } = {}) {
    const child = spawn(argv[0], argv.slice(1), { cwd: this.path(cwd), env: { ...this.env, ...env } });
    const text = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (piece) => (text[name] += piece));
    child.stdin.on('error', () => {});
    if (input !== null) child.stdin.end(input);
    const done = new Promise((resolve, reject) =>
      child.on('error', reject).on('close', (status) => resolve({ status, ...text })),
    );
    this.cleanups.push(() => child.kill('SIGKILL'));
    return { child, done, output: () => text.stdout + text.stderr };
  }

  exec = (argv, options) => this.start(argv, options).done;
  startShine = (words, options) => this.start([process.execPath, join(ROOT, 'bin/shine'), ...words], options);

  /** Runs the terminal front end, and gives `{ status, stdout, stderr }`. */
  shine = (words, options) => this.startShine(words, options).done;

  /** Runs it with `--json`, and gives the value. */
  async json(words, options) {
    const { stdout, stderr } = await this.shine(['--json', ...words], options);
    if (!stdout) throw new Error(`No JSON value. ${stderr}`);
    return JSON.parse(stdout);
  }

  /** A host outlives its Neovim while it stops the language servers and writes its caches. */
  async hostsGone() {
    const pids = fs
      .readdirSync('/proc')
      .filter(
        (pid) => commandLine(pid).includes('rplugin/node/shine') && readProcess(pid, 'environ').includes(this.base),
      );
    for (const deadline = Date.now() + 15_000; pids.some(isAlive) && Date.now() < deadline; ) await sleep(10);
  }

  async dispose() {
    for (const cleanup of this.cleanups.reverse()) await cleanup();
    await this.hostsGone();
    // Only this one lists the folder anew when it retries, and a program that is being ended may still write.
    await fs.promises.rm(this.base, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Whether a process runs. A zombie does not. */
export function isAlive(pid) {
  const stat = readProcess(pid, 'stat');
  return stat !== '' && !/\) Z /.test(stat);
}

/** A process's file in /proc, which is empty once it has ended. */
function readProcess(pid, name) {
  try {
    return fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export const commandLine = (pid) => readProcess(pid, 'cmdline');

/** The ids of a process's children whose command line holds a text. */
export const childrenWith = (parent, text) =>
  fs
    .readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8')
    .split(' ')
    .filter((pid) => pid && commandLine(pid).includes(text))
    .map(Number);

/** A tool's program, for a test that runs it by hand: the one that `npm test` installed, else the one on PATH. */
export function toolPath(id, program = id) {
  const installed = join(TOOLS, id === 'haxe' ? HAXE : id, 'bin', program);
  return fs.existsSync(installed) ? installed : program;
}
