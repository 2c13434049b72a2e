// Keeps one compilation server per project, and makes sure that it builds what a cold compiler would.

import { realPath } from '../../base/fs/paths.ts';
import { readStamp } from '../../base/fs/stamp.ts';
import { capture } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import type { FoundTool } from '../../core/app/find-tool.ts';
import type { OnText } from '../../features/build/language-api.ts';
import { keepWarm, takeWarm } from '../../features/build/warm-compilers.ts';
import type { Project } from '../../features/project/language-api.ts';
import { CompilationServer } from './compilation-server.ts';
import { classPathsOf, cwdOf, joinBuilds, nativeLibrariesOf, valuesOf, withoutFlags } from './flags.ts';
import { findHaxelib } from './haxelib.ts';
import { whyImpure } from './macro-purity.ts';
import { parseCompilerOutput } from './messages.ts';
import type { Reply } from './replies.ts';
import { type ImpureMacro, WarmInputs } from './warm-inputs.ts';

interface Warm {
  server: CompilationServer;
  /** The compiler, the command line, its libraries and its class paths. If it changes, a new server starts. */
  signature: string;
  inputs: WarmInputs;
  /** The files of the last build's messages. The server does not repeat a cached module's warnings. */
  warned: string[];
  /** Their warnings, if the build succeeded and said nothing else. Repeating these saves compiling the files again. */
  warnings: Map<string, string[]>;
  stop(): Promise<void>;
}

/** By project: the macro that was found in the builds with that command line. */
const impure = new Map<string, ImpureMacro & { line: string }>();

/** Gives the status, or the reason why a cold compiler has to do the builds. */
export async function compileWarm(
  ctx: Context,
  { root, file }: Project,
  haxe: FoundTool,
  builds: readonly string[][],
  onText: OnText,
): Promise<number | string> {
  const cwd = cwdOf(root, builds[0] ?? []);
  const args = [
    '--cwd',
    cwd,
    ...joinBuilds(builds.map((build, index) => ownCache(withoutFlags(build, ['cwd']), index))),
  ];
  const line = args.join('\n');
  const known = impure.get(root);
  if (known?.line === line && known.stamp === readStamp(known.file)) return known.reason;
  const inCall = valuesOf(args, 'macro').map(whyImpure).find(Boolean);
  if (inCall) return `a --macro call ${inCall}`;

  const signature = await readSignature(ctx, haxe, cwd, args);
  const kept = takeWarm<Warm>('haxe', root);
  const isReused =
    !!kept?.server.alive &&
    kept.signature === signature &&
    !kept.inputs.hasOtherModules() &&
    // No module depends on the code behind a `--macro` call, though that may decide how each is found and typed.
    !(/-macro\b/.test(signature) && kept.inputs.hasChangedMacro());
  if (!isReused) await kept?.stop();
  const warm = kept && isReused ? kept : await startWarm(haxe, cwd, args, signature);
  const { server, inputs, warned, warnings, stop } = warm;
  const began = Date.now();
  const changed = inputs.takeChanged();
  ctx.signal.addEventListener('abort', stop);
  const stale = new Set<string>();
  const compile = (files: readonly string[]): Promise<Reply | undefined> => {
    for (const path of new Set(files)) void server.invalidate(path);
    for (const path of files) stale.add(path);
    return server.request(args);
  };
  const namedIn = ({ stderr }: Pick<Reply, 'stderr'>): string[] =>
    parseCompilerOutput(stderr.split('\n'), { root: cwd, file }).map(({ file }) => realPath(file));
  const touched = [...changed, ...inputs.completedBy(changed)];
  const spared = inputs.apartFrom(touched, [...warnings.keys()]);
  let reply = await compile([...touched, ...warned.filter((path) => !spared.includes(path))]);
  // An error in a file that did not change may come from a type that an earlier build inferred.
  const suspects = reply?.ok === false ? inputs.namedBy(namedIn(reply)) : [];
  if (suspects.some((path) => !stale.has(path))) reply = await compile([...stale, ...suspects]);
  const parsed = await server.parsedFiles();
  ctx.signal.removeEventListener('abort', stop);
  const macro = parsed && inputs.learn(parsed, began);
  if (macro) impure.set(root, { ...macro, line });
  const doubt =
    macro?.reason ?? (parsed && !ctx.signal.aborted ? undefined : "Haxe's server did not tell what it read");
  if (doubt) await stop();
  ctx.signal.throwIfAborted();
  if (!reply) return "Haxe's server stopped";
  // A new server has nothing cached, so its result is that of a clean build.
  if (doubt && isReused) return doubt;
  onText(reply.stdout, 'stdout');
  const said = new Set(reply.stderr.split('\n'));
  const repeated = reply.ok ? spared.flatMap((path) => warnings.get(path) ?? []).filter((line) => !said.has(line)) : [];
  const stderr = [...repeated, reply.stderr].join('\n');
  onText(stderr, 'stderr');
  const again = [...new Set([...(reply.ok ? [] : [...stale, ...spared]), ...namedIn({ stderr })])];
  const plain = warningsByFile(reply.ok ? stderr : '', (line) => namedIn({ stderr: line })[0]);
  if (!doubt) keepWarm(ctx, 'haxe', root, { ...warm, warned: again, warnings: plain });
  return reply.ok ? 0 : 1;
}

/** Gives none unless each line is a whole warning. */
function warningsByFile(stderr: string, fileOf: (line: string) => string | undefined): Map<string, string[]> {
  const byFile = new Map<string, string[]>();
  for (const line of stderr.split('\n').filter((line) => line.trim())) {
    const file = / : Warning : /.test(line) && fileOf(line);
    if (!file) return new Map();
    byFile.set(file, [...(byFile.get(file) ?? []), line]);
  }
  return byFile;
}

/** The server keeps one cache for each set of defines, though two builds may find a module in different folders. */
const ownCache = (build: string[], index: number): string[] =>
  index ? ['-D', `shine_build=${index}`, ...build] : build;

async function startWarm({ path, env }: FoundTool, cwd: string, args: string[], signature: string): Promise<Warm> {
  const server = await CompilationServer.start({ argv: [path], env, cwd });
  const own = [cwd, ...classPathsOf(cwd, args)].map((folder) => realPath(folder));
  return {
    server,
    signature,
    inputs: new WarmInputs(cwd, own),
    warned: [],
    warnings: new Map(),
    stop: () => server.stop(),
  };
}

async function readSignature({ signal }: Context, haxe: FoundTool, cwd: string, args: string[]): Promise<string> {
  const libraries = [...new Set(valuesOf(args, 'lib'))];
  const argv = [findHaxelib(haxe), 'path', ...libraries];
  // Another version of a library, or a development folder, changes what haxelib adds to the command line.
  const added = libraries.length ? (await capture({ argv, env: haxe.env, cwd, signal })).stdout.toString() : '';
  // A class path may be a link, which is led elsewhere.
  const folders = classPathsOf(cwd, args).map((folder) => realPath(folder));
  return JSON.stringify([haxe.path, haxe.version, args, added, folders, nativeLibrariesOf(cwd, args).map(readStamp)]);
}
