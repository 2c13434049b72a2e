// Compares what Shine built with a clean build by the tool.
import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { expect } from 'vitest';
import { filesBelow, listFolder } from '../../../../src/base/fs/folders.ts';
import { toolPath } from '../../../support/index.ts';

const TOOLS = {
  maven: { argv: [toolPath('maven', 'mvn'), '-B', '-q', 'compile'], outputs: ['target/classes'] },
  gradle: {
    argv: [toolPath('gradle'), '--offline', '-q', 'classes'],
    outputs: ['build/classes/java/main', 'build/classes/groovy/main', 'build/resources/main'],
  },
};

/** The contents of the files below some folders, by their names there. */
export const contentsOf = (folders) =>
  Object.fromEntries(
    folders.flatMap((top) => filesBelow(top).map((file) => [relative(top, file), fs.readFileSync(file, 'latin1')])),
  );

/** The folders that fast builds of a module's main sources go to. */
export function fastOutputs(box, module) {
  const below = (folder) => listFolder(folder).map(({ name }) => join(folder, name));
  return below(join(box.env.XDG_CACHE_HOME, 'shine/projects'))
    .flatMap((project) => below(join(project, 'replay')))
    .filter((part) => basename(part).startsWith(`${module}-main-`))
    .flatMap((part) => below(join(part, 'output')));
}

/** Builds a copy of the sources with the tool, on the JDK that Shine uses. */
export async function cleanBuild(box, tool) {
  const copy = join(box.base, 'clean');
  fs.rmSync(copy, { recursive: true, force: true });
  fs.cpSync(box.dir, copy, {
    recursive: true,
    filter: (path) => !/^(build|target|\.gradle|\.git)$/.test(basename(path)),
  });
  const javac = (await box.exec(['sh', '-c', 'command -v javac'])).stdout.trim();
  const env = { JAVA_HOME: box.env.JAVA_HOME ?? dirname(dirname(fs.realpathSync(javac))) };
  const { status, stdout, stderr } = await box.exec(TOOLS[tool].argv, { cwd: copy, env });
  const errors = [...(stdout + stderr).matchAll(/\/clean\/(\S+\.java):(?:(\d+): error|\[(\d+),)/g)];
  return {
    ok: status === 0,
    output: stdout + stderr,
    errors: [...new Set(errors.map(([, file, gradle, maven]) => `${file}:${gradle ?? maven}`))].sort(),
    contents: (module) => contentsOf(TOOLS[tool].outputs.map((output) => join(copy, module, output))),
  };
}

/** `result` is that of a fast build. */
export async function expectAsClean(box, tool, modules, result, label) {
  const clean = await cleanBuild(box, tool);
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
  const places = [...new Set(errors.map(({ file, line }) => `${relative(box.dir, file)}:${line}`))].sort();
  expect({ ok: result.ok, errors: places }, `${label}\n${clean.output}`).toEqual({
    ok: clean.ok,
    errors: clean.errors,
  });
  for (const module of clean.ok ? modules : []) {
    expect(Object.keys(clean.contents(module))).not.toEqual([]);
    expect(contentsOf(fastOutputs(box, module)), `${label}, in ${module}`).toEqual(clean.contents(module));
  }
  return clean;
}

/** Builds, which must be fast, and gives the names of the class files that were written. */
export async function buildFast(editor, box, modules) {
  const stamps = () =>
    modules
      .flatMap((module) => fastOutputs(box, module))
      .flatMap((top) => filesBelow(top))
      .map((file) => `${basename(file)} ${fs.statSync(file).ctimeMs}`);
  const before = stamps();
  const result = await editor.run('build');
  expect(result.reason).toBeUndefined();
  expect(result.fast).toBe(true);
  const written = stamps().flatMap((stamp) => (before.includes(stamp) ? [] : stamp.split(' ')[0]));
  return { ...result, written };
}
