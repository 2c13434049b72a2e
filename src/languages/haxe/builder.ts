import { mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFile, isWithin, shortPath } from '../../base/fs/paths.ts';
import { stream } from '../../base/process/process.ts';
import { type FoundTool, findTool } from '../../core/app/find-tool.ts';
import { nothingToBuild, withHooks } from '../../features/build/hooks.ts';
import type { Builder, Step } from '../../features/build/language-api.ts';
import { classNameOf } from '../../features/project/class-name.ts';
import { isApplication } from '../../features/project/ide-values.ts';
import type { Project } from '../../features/project/language-api.ts';
import { haxeArguments, readIdeFile } from './arguments.ts';
import { buildsOf, commonArguments, flagName, mainOf, targetOf } from './flags.ts';
import { readHxml } from './hxml.ts';
import { wrappedHxml } from './hxproj.ts';
import { launchOutput } from './launch.ts';
import { LIME_HOOK, limeCommand, limeTarget, usesLime } from './lime.ts';
import { parseCompilerOutput, parseFrames } from './messages.ts';
import { HAXE } from './tools.ts';

const TEST_FILES = ['test.hxml', 'tests.hxml', 'test/test.hxml', 'tests/tests.hxml'];
const TEST_CLASSES = ['TestMain', 'TestAll', 'RunTests', 'Tests', 'Test'];

/** A compiler that exits at once can trade a fifth more memory for an eighth of its time. */
const LAZY_COLLECTOR = process.env.OCAMLRUNPARAM ?? 'o=250';

const step = (project: Project, { env }: FoundTool, argv: string[]): Step => ({
  argv,
  env,
  parse: (lines) => parseCompilerOutput(lines, project),
});

/** Building only checks an interpreted program. Running it is `launch`'s job. */
function withoutRunning(args: readonly string[]): string[] {
  if (!buildsOf(args).some((build) => targetOf(build).name === 'interp')) return [...args];
  return buildsOf(args).flatMap((build, index) => {
    const main = mainOf(build);
    const checked = [...commonArguments(build), ...(main ? ['-main', main] : []), '--interp', '--no-output'];
    return [...(index ? ['--next'] : []), ...(targetOf(build).name === 'interp' ? checked : build)];
  });
}

function compileStep(project: Project, haxe: FoundTool, args: readonly string[], warm: boolean): Step {
  const program = { argv: [haxe.path, ...args], env: haxe.env, cwd: project.root };
  // The server reads one argument per line, and would run --cmd on its own pipes.
  const canWarm =
    warm &&
    ![project.root, ...args].some((word) => word.includes('\n') || ['cmd', 'cwd', 'connect'].includes(flagName(word)));
  const makeFolders = (): void => {
    for (const { output } of buildsOf(args).map(targetOf))
      if (output) mkdirSync(dirname(resolve(project.root, output)), { recursive: true });
  };
  const runWarm: Step['run'] = async (ctx, onText) => {
    makeFolders();
    return (await import('./warm-build.ts')).compileWarm(ctx, project, program, onText);
  };
  return {
    ...step(project, haxe, program.argv),
    resident: canWarm ? { run: runWarm } : undefined,
    run({ signal }, onText) {
      makeFolders();
      return stream({ ...program, env: { OCAMLRUNPARAM: LAZY_COLLECTOR, ...haxe.env }, signal }, onText);
    },
  };
}

export const builder: Builder = {
  async build(ctx, project, request) {
    const haxe = await findTool(ctx, HAXE);
    const ide = readIdeFile(project);
    const { release } = request;
    const steps = usesLime(ide)
      ? [step(project, haxe, limeCommand(ctx, haxe, ide, 'build', release))]
      : !ide || wrappedHxml(ide) || isApplication(ide)
        ? [compileStep(project, haxe, withoutRunning(haxeArguments(project, request, ide)), request.warm)]
        : [];
    if (!ide) return steps;
    const all = withHooks(project, ide, steps, {
      ...step(project, haxe, []),
      release,
      variables: { CompilerPath: dirname(haxe.path), TargetBuild: usesLime(ide) ? limeTarget(ctx, ide) : '' },
      skip: usesLime(ide) ? LIME_HOOK : wrappedHxml(ide) ? /\bhaxe"? "?\$\(OutputFile\)"?$/ : undefined,
    });
    if (all.length) return all;
    throw nothingToBuild(ctx, project);
  },

  async launch(ctx, project, request) {
    const ide = readIdeFile(project);
    if (!usesLime(ide))
      return launchOutput(ctx, project, buildsOf(haxeArguments(project, request, ide))[0] ?? [], request);
    const haxe = await findTool(ctx, HAXE);
    const args = request.args.length ? ['-args', ...request.args] : [];
    const argv = [...limeCommand(ctx, haxe, ide, 'run', request.release), ...args];
    return { argv, env: haxe.env, cwd: project.root };
  },

  async test(ctx, project, only) {
    const haxe = await findTool(ctx, HAXE);
    const hxml = TEST_FILES.map((name) => join(project.root, name)).find(isFile);
    if (hxml && !only) return [step(project, haxe, [haxe.path, ...readHxml(hxml, project.root)])];
    const folders = ['test', 'tests'].map((name) => join(project.root, name));
    const file =
      only?.file ?? folders.flatMap((folder) => TEST_CLASSES.map((name) => join(folder, `${name}.hx`))).find(isFile);
    const main = file && classNameOf({ root: project.root, sources: [...project.sources, ...folders] }, file);
    if (!main)
      throw new ShineError(
        'no-tests',
        `${project.name} has no tests. Add a test.hxml, or a test/TestMain.hx with a main function.`,
      );
    const common = commonArguments(buildsOf(haxeArguments(project, { release: false }))[0] ?? []);
    const paths = folders
      .filter((folder) => isWithin(folder, file))
      .flatMap((folder) => ['-cp', shortPath(project.root, folder)]);
    return [step(project, haxe, [haxe.path, ...common, ...paths, '--run', main])];
  },

  async outputs(ctx, project) {
    const ide = readIdeFile(project);
    if (usesLime(ide)) {
      const haxe = await findTool(ctx, HAXE);
      return { steps: async () => [step(project, haxe, limeCommand(ctx, haxe, ide, 'clean', false))] };
    }
    const builds = [false, true].flatMap((release) => buildsOf(haxeArguments(project, { release }, ide)));
    const targets = builds.map(targetOf).filter(({ output }) => output);
    const paths = (ofFolders: boolean): string[] => [
      ...new Set(
        targets.flatMap(({ output, isFolder }) => (isFolder === ofFolders ? resolve(project.root, output) : [])),
      ),
    ];
    return { files: paths(false).flatMap((file) => [file, `${file}.map`]), shared: paths(true) };
  },

  frames: parseFrames,
  mainOf: ({ root, sources }, file) => classNameOf({ root, sources: [...sources, '.'] }, file),
};
