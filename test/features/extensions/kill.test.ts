import { readdirSync, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isAlive } from '../../support/index.ts';
import { packageFiles, trusted } from './support.ts';

const RUNS = Number(process.env.KILL_RUNS ?? 40);
const FILES = Array.from({ length: 30 }, (_, index) => `lib/${index}`);
const SCRIPTS = '.shine/scripts';

const release = (version) =>
  packageFiles(
    version,
    version,
    {},
    {
      ...Object.fromEntries(FILES.map((name) => [name, version.repeat(5000)])),
      'oi-package-update.sh': '#!/bin/sh\necho $$ >> pids',
    },
  );

/** Resolves when something whose name starts so appears in, or leaves, the scripts' folder. */
function change(box, start) {
  return new Promise((resolve) => {
    const watcher = watch(box.path(SCRIPTS), (_, name) => name.startsWith(start) && resolve(watcher.close()));
    box.cleanups.push(() => watcher.close());
  });
}

test('SIGKILL at any moment of an update leaves one whole version, with the data', {
  timeout: RUNS * 30_000,
}, async () => {
  const box = await trusted({ ...release('v1'), ...release('v2'), pids: '' });
  await Promise.all(['v1', 'v2'].map((version) => box.shine(['package', 'build', version, `${version}-out`])));
  await box.shine(['package', 'install', 'v1']);
  let installed = 'v1';
  // The clock starts when the stage appears, or when the old version starts to go, so that the kills land in the work.
  const moments = fc.sample(fc.tuple(fc.nat(60), fc.nat(12)), RUNS);
  for (const [round, [sinceStage, sinceSwap]] of moments.entries()) {
    const data = `round ${round} `.repeat(10_000);
    box.write({ [`${SCRIPTS}/tool-files/preserved-data/notes`]: data });
    const [start, delay] = round % 2 ? ['.shine-stage', sinceStage] : ['tool', sinceSwap];
    const reached = change(box, start);
    const run = box.startShine(['package', 'update', `${installed === 'v1' ? 'v2' : 'v1'}-out/tool.oipkg`]);
    await reached;
    if (delay > 2) await sleep(delay - 2);
    run.child.kill('SIGKILL');
    await run.done;

    const { stdout, stderr } = await box.shine(['tool']);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^tool v[12]\n$/), '']);
    installed = stdout.slice(5, 7);
    expect(readdirSync(box.path(SCRIPTS))).toEqual(['tool-files', 'tool.sh']);
    expect(box.read(`${SCRIPTS}/tool-files/preserved-data/notes`) === data).toBe(true);
    for (const name of FILES) expect(box.read(`${SCRIPTS}/tool-files/${name}`) === installed.repeat(5000)).toBe(true);
  }
  expect((await box.shine(['package', 'update', 'v2-out/tool.oipkg'])).stderr).toBe('');
  expect(readdirSync(box.path('../cache/shine/packages'))).toEqual([]);
  await expect.poll(() => box.read('pids').trim().split('\n').filter(isAlive)).toEqual([]);
});
