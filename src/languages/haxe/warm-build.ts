// Keeps one compilation server per project, and makes sure that it builds what a cold compiler would.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { filesBelow } from '../../base/fs/folders.ts';
import { isWithin } from '../../base/fs/paths.ts';
import { type Program, stream } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import type { OnText } from '../../features/build/language-api.ts';
import { keepWarm, takeWarm } from '../../features/build/warm-compilers.ts';
import type { Project } from '../../features/project/language-api.ts';
import { CompilationServer } from './compilation-server.ts';
import { buildsOf, targetOf, valuesOf } from './flags.ts';
import { parseCompilerOutput } from './messages.ts';

interface Warm {
  server: CompilationServer;
  /** The command line, the names of the .hx files and the stamps of all other files. If it changes, a new server starts. */
  signature: string;
  stamps: Map<string, string>;
  /** Files to compile again each time, as the server does not repeat a cached module's warnings. */
  warned: string[];
  stop(): Promise<void>;
}

export async function compileWarm(ctx: Context, project: Project, program: Program, onText: OnText): Promise<number> {
  const [haxe = '', ...args] = program.argv;
  const stamps = readStamps(project, args);
  const files = [...stamps].map(([file, stamp]) => (file.endsWith('.hx') ? file : file + stamp));
  const signature = JSON.stringify([program.argv, files]);
  let warm = takeWarm<Warm>('haxe', project.root);
  if (!warm?.server.alive || warm.signature !== signature) {
    await warm?.stop();
    const server = await CompilationServer.start({ ...program, argv: [haxe] });
    warm = { server, signature, stamps, warned: [], stop: () => server.stop() };
  }
  const { server, warned, stop } = warm;
  const changed = [...stamps].flatMap(([file, stamp]) => (warm.stamps.get(file) === stamp ? [] : file));
  ctx.signal.addEventListener('abort', stop);
  for (const file of new Set([...changed, ...warned])) void server.invalidate(file);
  const reply = await server.request(['--cwd', project.root, ...args]);
  ctx.signal.removeEventListener('abort', stop);
  if (ctx.signal.aborted) await stop();
  if (!reply || ctx.signal.aborted) return stream({ ...program, signal: ctx.signal }, onText);
  onText(reply.stdout, 'stdout');
  onText(reply.stderr, 'stderr');
  const mentioned = parseCompilerOutput(reply.stderr.split('\n'), project).map(({ file }) => file);
  const again = reply.ok ? mentioned : [...new Set([...warned, ...changed, ...mentioned])];
  keepWarm(ctx, 'haxe', project.root, { ...warm, stamps, warned: again });
  return reply.ok ? 0 : 1;
}

/** The files on the class path; of the project's root, which Haxe always searches, only the modules at its top. */
function readStamps({ root }: Project, args: readonly string[]): Map<string, string> {
  const outputs = buildsOf(args).flatMap((build) =>
    targetOf(build).output ? resolve(root, targetOf(build).output) : [],
  );
  const isOutput = (path: string): boolean =>
    outputs.some((output) => path === `${output}.map` || isWithin(output, path));
  const below = valuesOf(args, 'cp').flatMap((folder) => filesBelow(resolve(root, folder)));
  const top = filesBelow(root, () => false).filter((file) => /\.hx(ml)?$/.test(file));
  const stamps = new Map<string, string>();
  for (const file of [...below, ...top]) {
    const info = (file.endsWith('.hx') || !isOutput(file)) && statSync(file, { throwIfNoEntry: false });
    if (info) stamps.set(file, `${info.size}:${info.ctimeMs}:${info.ino}`);
  }
  return stamps;
}
