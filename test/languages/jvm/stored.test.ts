import { afterEach, expect, test, vi } from 'vitest';
import { app } from '../../../src/app.ts';
import { projectPath } from '../../../src/base/locations.ts';
import { createContext } from '../../../src/core/app/context.ts';
import { requireProject } from '../../../src/features/project/find.ts';
import { loadModules } from '../../../src/features/project/model.ts';
import { gradle } from '../../../src/languages/jvm/gradle/toolchain.ts';
import { gradleLister } from '../../../src/languages/jvm/model/gradle-modules.ts';
import { sandbox, storedSample } from '../../support/index.ts';

afterEach(() => vi.unstubAllEnvs());

async function withCache(name, sample) {
  const box = sandbox({ 'build.gradle': '', gradlew: '#!/bin/sh\nexit 1\n' });
  for (const kind of ['CONFIG', 'CACHE']) vi.stubEnv(`XDG_${kind}_HOME`, box.path('..', kind));
  box.write({ [projectPath('cache', box.dir, name)]: storedSample(sample) });
  const origin = { app, ui: { print() {} }, cwd: box.dir, setup: {}, profiles: {} };
  const ctx = createContext({ ...origin, signal: new AbortController().signal });
  return { box, ctx, project: await requireProject(ctx) };
}

test("version 1 of a Gradle build's record still tells how to run it", async () => {
  const { ctx, project } = await withCache('gradle/a.json', 'gradle-module-1.json');
  expect(await gradle.modules(ctx, project)).toMatchObject([{ mainClass: 'shop.Main', jvmArgs: ['-Xmx1g'] }]);
});

test("version 1 of Gradle's listing still opens", () => {
  const box = sandbox({ 'a.json': storedSample('gradle-listing-1.json') });
  expect(gradleLister.read(box.dir)).toMatchObject({ complete: true, modules: [{ libraries: ['/a.jar'] }] });
});

test('version 1 of the listed modules stands in for a build that fails', async () => {
  const { box, ctx, project } = await withCache('modules.json', 'modules-1.json');
  const workspace = { ctx, restartOn() {}, covers() {}, step() {}, log() {}, tempFolder: () => box.path('../scratch') };
  expect(await loadModules(project, workspace)).toMatchObject([{ release: '17', partial: true }]);
});
