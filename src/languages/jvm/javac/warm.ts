// Keeps one resident compiler per project, and makes sure that it builds what a cold javac would.
//
// It compiles only the edited files when nothing but the bodies of methods changed since a good build, because no other
// file's classes or messages can depend on those. A changed member also compiles the files that can reach it. After
// any other change it compiles everything.
import { isUtf8 } from 'node:buffer';
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { isFolder, toSlashes, tryStat } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import type { Context } from '../../../core/app/context.ts';
import type { OnText } from '../../../features/build/language-api.ts';
import { keepWarm, takeWarm } from '../../../features/build/warm-compilers.ts';
import type { Helper } from '../helper/helper.ts';
import { type Compilation, deleteClasses, javacOptions } from './compilation.ts';
import { declaresSameTypes, withDependents } from './dependents.ts';
import { type Compiled, compileFiles, outlineSource, startCompiler } from './resident.ts';

/** What a good build read and wrote. */
interface Snapshot {
  /** The options, the names of the sources, and the state of the libraries. */
  inputs: string;
  texts: Map<string, Buffer>;
  classes: Map<string, string[]>;
  /** The state of the class files, which a clean or another Shine may change. */
  outputStamp: string;
  /** The files that failed or have warnings. They are compiled again, so that their messages are shown again. */
  recompile: string[];
}

interface WarmJavac {
  compiler: Helper;
  /** The JDK and the folder that it runs in. */
  origin: string;
  /** By output folder. */
  snapshots: Map<string, Snapshot>;
  stop(): Promise<void>;
}

/** Only the javac program takes these. */
const LAUNCHER_OPTION = /^(-J|@)/;
/** Options whose effect on a file rests on nothing but that file and the outlines of the others. */
const LOCAL_OPTION =
  /^(-g.*|-encoding|-Xlint.*|--release|-source|-target|-parameters|-Werror|-nowarn|-deprecation|-proc:none|--enable-preview|[^-].*)$/;
/** javac sums some warnings up in a note, and leaves out those past its hundredth. */
const INCOMPLETE_MESSAGES = /^(Note: |only showing the first |\d{3,} warnings$)/m;

/** Gives the status, or nothing when a cold javac has to do the work. `files` are as the command line has them. */
export async function compileWarm(
  ctx: Context,
  compilation: Compilation,
  files: readonly string[],
  onText: OnText,
): Promise<number | undefined> {
  const { project, jdk, options } = compilation;
  if (jdk.major < 11 || process.env.JDK_JAVAC_OPTIONS || options.some((word) => LAUNCHER_OPTION.test(word))) return;
  let warm: WarmJavac | undefined;
  try {
    warm = await takeOrStart(compilation, ctx.signal);
    const { ok, messages } = await compile(warm, compilation, files, ctx.signal);
    ctx.signal.throwIfAborted();
    onText(messages, 'stderr');
    return ok ? 0 : 1;
  } catch (error) {
    ctx.signal.throwIfAborted();
    // Such as an option that javac refuses, or a JVM that died. A cold javac says what is wrong, if anything is.
    log(error);
    return undefined;
  } finally {
    if (warm?.compiler.isRunning()) keepWarm(ctx, 'javac', project.root, warm);
  }
}

async function takeOrStart({ project: { root }, jdk }: Compilation, signal: AbortSignal): Promise<WarmJavac> {
  const origin = `${readStamp([jdk.java])} ${tryStat(root)?.ino}`;
  const warm = takeWarm<WarmJavac>('javac', root);
  if (warm?.compiler.isRunning() && warm.origin === origin) return warm;
  await warm?.stop();
  const compiler = await startCompiler(jdk, root, signal);
  return { compiler, origin, snapshots: new Map(), stop: compiler.stop };
}

async function compile(
  warm: WarmJavac,
  compilation: Compilation,
  files: readonly string[],
  signal: AbortSignal,
): Promise<Compiled> {
  const { project, output, classPath } = compilation;
  const options = javacOptions(compilation);
  const libraries = classPath.flatMap((path) => (isFolder(path) ? filesBelow(path) : path));
  const inputs = JSON.stringify([options, files, readStamp(libraries)]);
  const read = (file: string): Buffer => readFileSync(resolve(project.root, file));
  const sourceStamp = (): string => readStamp(files.map((file) => resolve(project.root, file)));
  const stampBefore = sourceStamp();
  const texts = new Map(files.map((file) => [file, read(file)]));
  const last = warm.snapshots.get(output);
  const isCurrent = last?.inputs === inputs && last.outputStamp === readClassStamp(output);
  const partial = isCurrent ? await filesToCompile(warm.compiler, last, texts) : undefined;
  signal.throwIfAborted();
  warm.snapshots.delete(output);
  if (last && partial)
    for (const path of partial.flatMap((file) => last.classes.get(file) ?? [])) rmSync(path, { force: true });
  else deleteClasses(compilation);
  const result = await compileFiles(warm.compiler, options, partial ?? files, signal);
  // A save during the build leaves it unknown which text was compiled.
  if (allowsPartialBuild(compilation, result, texts) && sourceStamp() === stampBefore) {
    const { messages } = result;
    const classes = new Map([...(last && partial ? last.classes : []), ...result.classes]);
    // After errors in a few files, or a cancellation, the classes of the others still hold.
    const mentioned = files.filter((file) => toSlashes(messages).includes(`${file}:`));
    const recompile = result.ok ? mentioned : partial;
    if (recompile)
      warm.snapshots.set(output, { inputs, texts, classes, outputStamp: readClassStamp(output), recompile });
  }
  return result;
}

/** The files that are enough to compile, in the order of a full build; nothing if they cannot be told. */
async function filesToCompile(
  compiler: Helper,
  last: Snapshot,
  texts: ReadonlyMap<string, Buffer>,
): Promise<string[] | undefined> {
  const changed = [...texts].filter(([file, text]) => !last.texts.get(file)?.equals(text));
  const redeclared: string[] = [];
  for (const [file, text] of changed) {
    const old = last.texts.get(file);
    if (!old || !isUtf8(old) || !isUtf8(text)) return undefined;
    const [before, after] = await Promise.all([old, text].map((bytes) => outlineSource(compiler, bytes.toString())));
    if (before === after) continue;
    if (!declaresSameTypes(old.toString(), text.toString())) return undefined;
    redeclared.push(file);
  }
  const wanted = new Set([...changed.map(([file]) => file), ...withDependents(redeclared, texts), ...last.recompile]);
  const all = [...texts.keys()];
  // With nothing changed one file is still compiled, which repeats javac's warnings about the options.
  return wanted.size ? all.filter((file) => wanted.has(file)) : all.slice(0, 1);
}

function allowsPartialBuild({ options }: Compilation, result: Compiled, texts: ReadonlyMap<string, Buffer>): boolean {
  return (
    !result.processed &&
    !INCOMPLETE_MESSAGES.test(result.messages) &&
    options.every((word) => LOCAL_OPTION.test(word)) &&
    options.lastIndexOf('-encoding') === options.indexOf('UTF-8') - 1 &&
    // Otherwise javac found more sources by itself.
    [...result.classes.keys()].every((file) => texts.has(file)) &&
    ![...texts.keys()].some((file) => file.endsWith('module-info.java'))
  );
}

const readClassStamp = (output: string): string =>
  readStamp(filesBelow(output).filter((file) => file.endsWith('.class')));

function readStamp(files: readonly string[]): string {
  const stamps = files.map((file) => {
    const info = tryStat(file);
    return `${file}:${info?.size}:${info?.ctimeMs}:${info?.ino}`;
  });
  return stamps.join('\n');
}
