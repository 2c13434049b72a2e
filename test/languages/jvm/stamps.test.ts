import { rmSync, utimesSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { findChange, stampInputs, takeStamps } from '../../../src/languages/jvm/recording/stamps.ts';
import { sandbox } from '../../support/index.ts';

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  'pom.xml': 'pom',
  'proto/a.proto': '',
  'conf/a.properties': '',
  'target/generated/A.java': '',
  '../lib/a-1.jar': '',
  '../jdk/release': '17',
  '../bin/mvn': '',
};

function recorded() {
  const box = sandbox(FILES);
  const sources = [{ folder: box.path('target/generated') }];
  const call = { sources, classPath: [box.path('../lib/a-1.jar')], modulePath: [], jdk: box.path('../jdk') };
  const sourceSets = [{ compilations: [call], outputs: [], runtimeClassPath: [] }];
  const recording = {
    inputs: ['pom.xml', 'proto', '.mvn/maven.config'].map((name) => box.path(name)),
    inputSets: [{ folder: box.path('conf'), includes: ['*.properties'], excludes: [] }],
    variables: ['MODE', 'SOME_*'],
    modules: [{ folder: box.dir, buildFolder: box.path('target'), sourceSets }],
  };
  const tool = { argv: [box.path('../bin/mvn')] };
  /** Stamps a build that began at `start`, and gives the check of its freshness. */
  const finish = (start) => {
    const stamps = takeStamps(recording, tool, box.dir, start);
    return () => findChange(recording, stamps, tool, box.dir);
  };
  const begin = () => {
    // Many systems give the same time to two writes within a few milliseconds.
    utimesSync(box.path('pom.xml'), 1e9, 1e9);
    return { time: Date.now(), files: stampInputs(recording) };
  };
  return { box, finish, begin };
}

test.each([
  [{ 'pom.xml': 'pom' }, undefined],
  [{ 'conf/b.txt': '', 'proto/.a.proto.swp': '', 'proto/a.proto~': '' }, undefined],
  [{ 'pom.xml': 'mop', 'conf/a.properties': '1' }, 'pom.xml changed'],
  [{ '.mvn/maven.config': '' }, '.mvn/maven.config was added'],
  [{ 'proto/deep/b.proto': '' }, 'proto/deep/b.proto was added'],
  [{ 'conf/b.properties': '' }, 'conf/b.properties was added'],
  [{ 'target/generated/A.java': '1' }, 'target/generated/A.java changed'],
  [{ '../lib/a-1.jar': '1' }, 'a-1.jar changed'],
  [{ '../jdk/release': '21.0' }, 'the JDK changed'],
  [{ '../bin/mvn': '1' }, 'the build tool changed'],
])('writing %j gives the reason %j', (files, reason) => {
  const { box, begin, finish } = recorded();
  const check = finish(begin());
  box.write(files);
  expect(check()).toBe(reason);
});

test('a variable and a deleted input count', () => {
  const { box, begin, finish } = recorded();
  const check = finish(begin());
  vi.stubEnv('SOME_NEW', '');
  expect(check()).toBe('$SOME_* changed');
  vi.stubEnv('MODE', '');
  expect(check()).toBe('$MODE changed');
  rmSync(box.path('proto'), { recursive: true });
  expect(check()).toBe('proto/a.proto was deleted');
});

test('an input that is saved or deleted while the tool runs has changed, unlike what the tool generates', () => {
  const { box, begin, finish } = recorded();
  const during = (change) => {
    const start = begin();
    change();
    return finish(start)();
  };
  expect(during(() => box.write({ 'pom.xml': 'pom', 'target/generated/A.java': '1' }))).toBeUndefined();
  expect(during(() => box.write({ 'pom.xml': 'mop' }))).toBe('pom.xml changed');
  expect(during(() => rmSync(box.path('proto/a.proto')))).toBe('proto/a.proto was deleted');
  // In the first build, only the files' times can tell.
  expect(finish({ time: 0, files: {} })()).toBe('pom.xml changed');
});
