import { stream } from '../../base/process/process.ts';
import { readLines } from '../../base/text/lines.ts';
import { onPath } from '../../core/app/find-tool.ts';
import type { Launch, Step } from '../build/language-api.ts';
import { parseFindings } from './findings.ts';

const MAX_KEPT_LINES = 100_000;

interface StepOptions {
  env?: Launch['env'];
  /** It names the folders that it enters on standard output, so a finding's place depends on the order of the streams. */
  entersFolders?: boolean;
}

/** A step of any tool. It keeps both streams' lines in the order of their coming, which tells where a path starts. */
export function toolStep(root: string, argv: readonly string[], { env, entersFolders }: StepOptions = {}): Step {
  const kept: string[] = [];
  const keep = (line: string): unknown => /\d|directory/.test(line) && kept.length < MAX_KEPT_LINES && kept.push(line);
  return {
    argv,
    cwd: root,
    async run({ signal, ui }, onText) {
      const started = entersFolders && ui.joinsStreams ? throughOnePipe(argv) : argv;
      const readers = { stdout: readLines(keep), stderr: readLines(keep) };
      const status = await stream({ argv: started, cwd: root, env, signal }, (text, name) => {
        readers[name].write(text);
        onText(text, name);
      });
      readers.stdout.end();
      readers.stderr.end();
      return status;
    },
    parse: (_lines, status) => parseFindings(kept, root, status === 0 ? 'warning' : 'error'),
  };
}

/** Two pipes are read in any order. A missing tool starts as it is, for the usual message. */
function throughOnePipe(argv: readonly string[]): readonly string[] {
  // A shell drops the variables whose names it could not write, and make can read those.
  const keepsVariables = Object.keys(process.env).every((name) => /^[a-z_]\w*$/i.test(name));
  const canJoin = process.platform !== 'win32' && keepsVariables && onPath(argv[0] ?? '');
  return canJoin ? ['/bin/sh', '-c', 'exec "$@" 2>&1', 'sh', ...argv] : argv;
}
