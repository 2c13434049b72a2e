// POMs for tests, other versions of Maven, and a way to record a build.
import fs from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { app } from '../../../src/app.ts';
import { createContext } from '../../../src/core/app/context.ts';
import { requireProject } from '../../../src/features/project/find.ts';
import { mavenRecorder } from '../../../src/languages/jvm/maven/recorder.ts';
import { TOOLS, toolPath } from '../../support/index.ts';

const tags = (name, values) => values.map((value) => `<${name}>${value}</${name}>`).join('');

/** From `group:artifact:version`. */
export function coordinates(id) {
  const [group, artifact, version] = id.split(':');
  return `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
}

export const dependencies = (...ids) => `<dependencies>${tags('dependency', ids.map(coordinates))}</dependencies>`;
export const plugin = (id, body) => `<plugin>${coordinates(id)}${body}</plugin>`;
export const plugins = (...all) => `<build><plugins>${all.join('\n')}</plugins></build>`;
export const configured = (body) => `<configuration>${body}</configuration>`;
export const bound = (phase, goals, body = '') =>
  `<executions><execution><id>more</id>${phase && `<phase>${phase}</phase>`}<goals>${tags('goal', goals.split(' '))}</goals>${configured(body)}</execution></executions>`;

export const COMPILER = 'org.apache.maven.plugins:maven-compiler-plugin:3.14.1';

export const topPom = (modules, more = '') => `<project><modelVersion>4.0.0</modelVersion>${coordinates('t:top:1')}
<packaging>pom</packaging><modules>${tags('module', modules)}</modules>
<properties><maven.compiler.release>17</maven.compiler.release><maven.compiler.target>17</maven.compiler.target>
<project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>
<build><pluginManagement><plugins>${plugin(COMPILER, '')}</plugins></pluginManagement></build>${more}
</project>`;

export const modulePom = (name, more = '', parentPath = '..') => `<project><modelVersion>4.0.0</modelVersion>
<parent>${coordinates('t:top:1')}<relativePath>${parentPath}</relativePath></parent><artifactId>${name}</artifactId>
${more}
</project>`;

/** The text of an `mvnw` that starts this version. The machine's Maven gets it from Maven Central, once. */
export async function wrapperFor(box, version) {
  const home = join(TOOLS, `maven-${version}`);
  if (!fs.existsSync(home)) {
    const folder = fs.mkdtempSync(`${home}.`);
    const { status, stdout } = await box.exec(
      [
        ...[toolPath('maven', 'mvn'), '-B', 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:unpack'],
        ...[`-Dartifact=org.apache.maven:apache-maven:${version}:tar.gz:bin`, `-DoutputDirectory=${folder}`],
      ],
      { cwd: folder },
    );
    if (status === 0 && !fs.existsSync(home)) fs.renameSync(join(folder, `apache-maven-${version}`), home);
    fs.rmSync(folder, { recursive: true });
    if (status !== 0) throw new Error(stdout);
  }
  // Maven 4 would ask each repository that any plugin's POM mentions for its index.
  return `#!/bin/sh\nexec sh '${home}/bin/mvn' -Daether.remoteRepositoryFilter.prefixes=false "$@"\n`;
}

/** Runs the recorder in this process. In the result, paths in the sandbox's working folder are relative. */
export async function record(box, goal, { cwd = '.', toolOptions = [] } = {}) {
  for (const [name, value] of Object.entries(box.env)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  const origin = { app, ui: { print() {} }, cwd: box.path(cwd), setup: {}, profiles: {} };
  const ctx = createContext({ ...origin, signal: new AbortController().signal });
  const folder = fs.mkdtempSync(join(box.base, 'recording'));
  const step = await mavenRecorder.plan(ctx, await requireProject(ctx), { goal, toolOptions, folder });
  let output = '';
  const status = await step.run(ctx, (text) => (output += text));
  const found = { ...mavenRecorder.read(folder), diagnostics: step.parse(output.split('\n'), status) };
  const result = JSON.parse(JSON.stringify(found).replaceAll(`${box.dir}/`, ''));
  const module = (name) => result.modules.find((each) => each.name === `t:${name}`);
  return { ...result, status, output, module, main: (name) => module(name).sourceSets[0] };
}
