import { join, resolve } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, isWithin } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import { readXml, select, textAt, type XmlElement } from '../../../base/text/xml.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { mavenStep, readMavenOptions, readPom } from '../maven/command.ts';
import { findReactor, withModules } from '../maven/pom.ts';
import type { ModuleLister } from './module.ts';

const EFFECTIVE_POM = 'effective-pom.xml';
const POM_GOAL = 'org.apache.maven.plugins:maven-help-plugin:3.5.1:effective-pom';
const LIST_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:list';
/** One module only finds another that has been through these phases. Nothing is compiled. */
const EMPTY_BUILD = ['test-compile', '-Dmaven.main.skip', '-Dmaven.test.skip', '-Dmaven.resources.skip'];
/** `GROUP:ARTIFACT:TYPE[:CLASSIFIER]:VERSION:SCOPE:FILE`, and perhaps remarks. */
const DEPENDENCY =
  /^\s*([^:\s]+:[^:\s]+):(?:[^:\s]+:){2,3}?(compile|provided|runtime|test|system):(.+?)(?: \(optional\))?(?:\p{Cc}.*| -- module .*)?$/u;

export const mavenLister: ModuleLister = {
  name: 'Maven',

  inputs(project) {
    const top = findReactor(readPom(project));
    const poms = withModules(top).flatMap(({ lineage }) => lineage.map(({ file }) => file));
    return [...new Set([project.file, ...poms, join(top.folder, '.mvn/maven.config')])];
  },

  program: (ctx, project, folder) =>
    mavenStep(ctx, project, [
      ...['--quiet', '--fail-at-end', ...readMavenOptions(project), POM_GOAL],
      ...(withModules(findReactor(readPom(project))).length > 1 ? EMPTY_BUILD : []),
      LIST_GOAL,
      `-Doutput=${join(folder, EFFECTIVE_POM)}`,
      `-DoutputFile=${join(folder, '${project.groupId}+${project.artifactId}.txt')}`,
      ...['-DoutputAbsoluteArtifactFilename', '-DoutputEncoding=UTF-8'],
    ]),

  read(folder) {
    const file = join(folder, EFFECTIVE_POM);
    const root = isFile(file) ? readXml(file) : undefined;
    const all = root?.name === 'project' ? [root] : select(root, 'project');
    const poms = all.filter((pom) => textOf(pom, 'packaging') !== 'pom');
    return { modules: poms.map((pom) => moduleOf(pom, poms.map(nameOf), folder)), complete: all.length > 0 };
  },
};

const textOf = (element: XmlElement | undefined, ...path: string[]): string | undefined =>
  textAt(element, ...path) || undefined;

const nameOf = (pom: XmlElement): string => `${textOf(pom, 'groupId')}:${textOf(pom, 'artifactId')}`;

const pluginOf = (pom: XmlElement, name: string): XmlElement | undefined =>
  select(pom, 'build', 'plugins', 'plugin').find((plugin) => textOf(plugin, 'artifactId') === name);

function moduleOf(pom: XmlElement, reactor: readonly string[], folder: string): Module {
  const name = nameOf(pom);
  const list = join(folder, `${name.replace(':', '+')}.txt`);
  const dependencies = splitLines(isFile(list) ? readTextFile(list).text : '').flatMap((line) => {
    const [, id = '', scope, file = ''] = DEPENDENCY.exec(line) ?? [];
    return scope ? { id, file, forTests: scope === 'test' || scope === 'runtime' } : [];
  });
  const libraries = dependencies.filter(({ id, file }) => !reactor.includes(id) && file.endsWith('.jar'));
  const compiler = select(pluginOf(pom, 'maven-compiler-plugin'), 'configuration')[0];
  const option = (key: string): string | undefined =>
    textOf(compiler, key) ?? textOf(pom, 'properties', `maven.compiler.${key}`);
  return {
    name,
    sources: sourcesOf(pom, 'sourceDirectory', 'add-source', 'generated-sources'),
    testSources: sourcesOf(pom, 'testSourceDirectory', 'add-test-source', 'generated-test-sources'),
    libraries: libraries.flatMap(({ file, forTests }) => (forTests ? [] : file)),
    testLibraries: libraries.flatMap(({ file, forTests }) => (forTests ? file : [])),
    uses: [...new Set(dependencies.flatMap(({ id }) => (reactor.includes(id) ? id : [])))],
    release: option('release') ?? option('source'),
    encoding: option('encoding') ?? textOf(pom, 'properties', 'project.build.sourceEncoding'),
    preview:
      option('enablePreview') === 'true' ||
      select(compiler, 'compilerArgs', 'arg').some(({ text }) => text.trim() === '--enable-preview'),
    otherClasses:
      pluginOf(pom, 'gmavenplus-plugin') || pluginOf(pom, 'kotlin-maven-plugin')
        ? [textOf(pom, 'build', 'outputDirectory') ?? '']
        : [],
  };
}

/** Maven's own folder, Groovy's beside it, those that build-helper adds, and those that the last build generated. */
function sourcesOf(pom: XmlElement, element: string, goal: string, generatedName: string): string[] {
  const own = textOf(pom, 'build', element) ?? '';
  const target = textOf(pom, 'build', 'directory') ?? '';
  const added = select(pluginOf(pom, 'build-helper-maven-plugin'), 'executions', 'execution')
    .filter((execution) => select(execution, 'goals', 'goal').some(({ text }) => text.trim() === goal))
    .flatMap((execution) => select(execution, 'configuration', 'sources', 'source'))
    .map(({ text }) => resolve(target, '..', text.trim()));
  const generated = join(target, generatedName);
  const processed = generatedName.includes('test') ? 'test-annotations' : 'annotations';
  const tools = listFolder(generated).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  const outputs = [processed, ...tools].map((name) => join(generated, name));
  const unnamed = outputs.filter(
    (folder) => !added.some((named) => isWithin(folder, named) || isWithin(named, folder)),
  );
  return [...new Set([own, resolve(own, '../groovy'), ...added, ...unnamed])];
}
