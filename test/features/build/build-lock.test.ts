import { once } from 'node:events';
import { expect, test } from 'vitest';
import { withBackgroundBuildLock, withBuildLock } from '../../../src/features/build/build-lock.ts';
import { sandbox } from '../../support/index.ts';

test('a build interrupts a check that nobody asked for, which then starts again', async () => {
  const { dir } = sandbox();
  const order = [];
  const check = withBackgroundBuildLock({ signal: new AbortController().signal }, dir, async ({ signal }) => {
    if (order.push('check') > 1) return 'findings';
    await once(signal, 'abort');
    signal.throwIfAborted();
  });
  await expect.poll(() => order).toEqual(['check']);
  await withBuildLock(dir, async () => order.push('build'), {});
  expect(await check).toBe('findings');
  expect(order).toEqual(['check', 'build', 'check']);
});
