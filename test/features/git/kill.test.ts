import { watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startEditor } from '../../support/index.ts';
import { merging, processesOf, repository } from './support.ts';

const KILLS = Number(process.env.KILL_RUNS ?? 40);

const CHANGED = `for n in 1 2 3 4; do seq 20000 | sed s/^/$n/ >big$n; done; git add .; git commit -qm big
  for n in 1 2 3; do echo edit >>big$n; done; git add big1; echo more >>big1; rm big4; mkdir new; seq 9000 >new/n; ln -s a link`;

const SCENES = {
  restore: [() => repository(CHANGED), ['restore', '--all', '--yes']],
  commit: [() => repository(CHANGED), ['commit', '-m', 'message', 'big2', 'big4', 'new', 'link']],
  resolve: [() => merging({ base: 'seq 40000 >f' }), ['resolve', 'f', 'theirs']],
};

/** Resolves when Shine first writes to git's folder, so that the kills land in the work. */
function firstWrite(repo) {
  return new Promise((resolve) => {
    const watcher = watch(repo.box.path('.git'), (_, name) => /^shine/i.test(name) && resolve(watcher.close()));
    repo.box.cleanups.push(() => watcher.close());
  });
}

test.each(Object.keys(SCENES))(
  'SIGKILL of the host or of Neovim at any moment of %s loses nothing',
  { timeout: KILLS * 15_000 },
  async (name) => {
    const [make, words] = SCENES[name];
    const repo = make();
    repo.sh('[ ! -e f ] || echo by hand >>f; cp -a . ../start');
    const everything = () => ({ ...repo.state(), head: repo.sh('git rev-parse HEAD^{tree}') });
    const before = everything();
    let editor = await startEditor(repo.box);
    const begin = async () => {
      repo.sh('find . -mindepth 1 -delete; cp -a ../start/. .');
      const reached = firstWrite(repo);
      await editor.lua(`require('shine').run(..., function() end)`, ['git', ...words]);
      await reached;
    };
    await begin();
    const began = performance.now();
    await editor.event('ShineGitChanged');
    const duration = performance.now() - began;
    const after = everything();
    expect(after).not.toEqual(before);

    for (const [percent, victim] of fc.sample(
      fc.noBias(fc.tuple(fc.nat(100), fc.constantFrom('host', 'host', 'nvim', 'both'))),
      KILLS,
    )) {
      await begin();
      const host = await editor.hostPid();
      await sleep((duration * percent) / 100);
      if (victim !== 'nvim') process.kill(host, 'SIGKILL');
      if (victim !== 'host') editor.child.kill('SIGKILL');
      const survivor = victim === 'host' ? editor.child.pid : 0;
      await expect.poll(() => processesOf(repo.box).filter(({ pid }) => pid !== survivor), { interval: 5 }).toEqual([]);
      // A git that is ended may leave the lock of a trial index. That goes with its scratch folder, below.
      expect(repo.sh('find .git -name "*.lock" ! -path ".git/shine-work-*"')).toBe('');

      const now = everything();
      const moment = `${victim} at ${percent}%`;
      for (const path of Object.keys({ ...before.work, ...now.work })) {
        expect([before.work[path], after.work[path]].includes(now.work[path]), `${path}, ${moment}`).toBe(true);
      }
      if (name === 'commit') expect(now, moment).toEqual(now.head === before.head ? before : after);
      await repo.run('undo').catch(({ code }) => expect(code).toBe('nothing-to-undo'));
      if (name !== 'commit') expect(everything(), moment).toEqual(before);
      expect(repo.sh('find .git -name "shine-work-*" -o -name "*.shine-tmp"'), moment).toBe('');
      if (victim === 'host') await editor.until(`return require('shine.host').pid() == nil`);
      else editor = await startEditor(repo.box);
    }
  },
);
