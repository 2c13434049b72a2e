import { dirname } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { startHelper } from '../../../src/languages/jvm/helper/helper.ts';
import { sandbox } from '../../support/index.ts';

const SAMPLE = `import shine.*;
public class Sample {
  public static void main(String[] args) throws Exception {
    Rpc.serve(request -> {
      switch (request.method) {
        case "noisy":
          System.out.println("{\\"jsonrpc\\":");
          new java.io.FileOutputStream(java.io.FileDescriptor.out).write("unfinished".getBytes());
          return System.in.read();
        case "forEver":
          Rpc.notify("started");
          for (;; Thread.sleep(5)) request.throwIfCancelled();
        case "refuse": throw new Refusal("No.");
        case "overflow": throw new StackOverflowError();
        case "exit": System.exit(7);
        default: return request.get("value");
      }
    });
  }
}`;

afterEach(() => vi.unstubAllEnvs());

async function start(source) {
  const box = sandbox({ 'Sample.java': source });
  vi.stubEnv('XDG_CACHE_HOME', box.env.XDG_CACHE_HOME);
  const printed = [];
  const jdk = { major: 17, java: 'java', javac: 'javac', env: {} };
  const program = { title: 'the sample', mainClass: 'Sample', folders: [dirname(box.path('Sample.java'))] };
  const helper = await startHelper(jdk, program, { log: (text) => printed.push(text) });
  box.cleanups.push(() => helper.stop());
  return { ...helper, printed };
}

test('a helper returns any value whole, and outlives stray output, errors and cancelled requests', async () => {
  const { channel, printed, isRunning } = await start(SAMPLE);
  const texts = [
    fc.string({ unit: 'binary' }),
    fc.constantFrom('\ud800', '\u2028\r\n\b\f\0', '\\u0041"', 'é'.repeat(1e6)),
  ];
  const values = fc.oneof(...texts, fc.jsonValue({ stringUnit: 'binary' }));
  const sent = JSON.parse(JSON.stringify(fc.sample(values, { seed: 1, numRuns: 60 })));
  expect(await Promise.all(sent.map((value) => channel.request('echo', { value })))).toEqual(sent);

  expect(await channel.request('noisy')).toBe(-1);
  expect(printed).toContain('unfinished');
  await expect(channel.request('refuse')).rejects.toThrow('No.');
  await expect(channel.request('overflow')).rejects.toThrow('StackOverflowError');

  const controller = new AbortController();
  channel.on('started', () => controller.abort());
  const answers = await Promise.allSettled([
    channel.request('forEver', {}, controller.signal),
    channel.request('echo', { value: 'next' }),
  ]);
  expect(answers).toMatchObject([{ reason: { name: 'AbortError' } }, { value: 'next' }]);

  await expect(channel.request('exit')).rejects.toThrow('The JVM of the sample exited with status 7');
  await expect(channel.request('echo')).rejects.toThrow('status 7');
  expect(isRunning()).toBe(false);
});

test("a helper that does not compile gives javac's reason", async () => {
  await expect(start('import no.Such; class Sample {}')).rejects.toThrow('the sample: package no does not exist');
});
