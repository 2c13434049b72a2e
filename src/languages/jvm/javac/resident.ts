// The JVM that keeps javac loaded, and the requests that `resources/ResidentCompiler.java` answers.

import { toSlashes } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import { type Helper, startHelper } from '../helper/helper.ts';
import type { Jdk } from '../jdk.ts';

/** javac looks for a cancellation between classes. One that takes longer, as in a hung processor, costs the JVM. */
const CANCEL_MS = 3000;

export interface Compiled {
  ok: boolean;
  /** An annotation processor ran. */
  processed: boolean;
  /** What javac would have printed. */
  messages: string;
  /** The absolute paths of the class files that each source gave. */
  classes: Map<string, string[]>;
}

type Reply = Omit<Compiled, 'classes'> & { classes: [source: string, output: string][] };

export function startCompiler(jdk: Jdk, cwd: string, signal: AbortSignal): Promise<Helper> {
  const folders = [installPath('src/languages/jvm/javac/resources')];
  return startHelper(jdk, { title: 'the resident javac', mainClass: 'ResidentCompiler', folders }, { cwd, signal });
}

/** Settles only when javac writes no more files. A compilation that `signal` cancels counts as a failed one. */
export async function compileFiles(
  compiler: Helper,
  options: readonly string[],
  files: readonly string[],
  signal: AbortSignal,
): Promise<Compiled> {
  let timer: NodeJS.Timeout | undefined;
  const stopIfStuck = (): void => void (timer = setTimeout(compiler.stop, CANCEL_MS));
  signal.addEventListener('abort', stopIfStuck);
  try {
    const reply = await compiler.channel.request<Reply>('compile', { options, files }, signal);
    const classes = new Map<string, string[]>(files.map((file) => [file, []]));
    for (const [source, output] of reply.classes) {
      classes.set(toSlashes(source), [...(classes.get(toSlashes(source)) ?? []), output]);
    }
    return { ...reply, classes };
  } finally {
    signal.removeEventListener('abort', stopIfStuck);
    clearTimeout(timer);
  }
}

/** A source without the bodies of its methods: all that another file can depend on. */
export const outlineSource = (compiler: Helper, text: string): Promise<string> =>
  compiler.channel.request('outline', { text });
