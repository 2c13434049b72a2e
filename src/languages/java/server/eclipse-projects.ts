// Writes modules as Eclipse projects outside the user's own, with links to its source folders. The server then keeps
// its settings and classes there: its own Maven and Gradle importers would write `bin/`, or into Maven's `target/`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, isFolder, isWithin, toSlashes, tryStat } from '../../../base/fs/paths.ts';
import { escapeXml } from '../../../base/text/xml-edit.ts';
import { uriOf } from '../../../features/lsp/documents.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { allSources } from '../../../features/project/model.ts';
import { type JdkRelease, majorOf } from '../../jvm/jdk-release.ts';

const JRE = 'org.eclipse.jdt.launching.JRE_CONTAINER';

const eclipseVersion = (major: number): string => (major > 8 ? String(major) : '1.8');
export const eclipseName = ({ major }: JdkRelease): string => `JavaSE-${eclipseVersion(major)}`;

/** Gives the projects' folders. */
export function writeProjects(
  parent: string,
  modules: readonly Module[],
  runtimeOf: (module: Module) => JdkRelease | undefined,
): string[] {
  const names = new Map(modules.map(({ name }, index) => [name, `${name.replace(/.*:|[^\w.-]/g, '')}-${index}`]));
  for (const module of modules) {
    const name = names.get(module.name) ?? '';
    const runtime = runtimeOf(module);
    const uses = module.uses.flatMap((used) => names.get(used) ?? []);
    const files = {
      '.project': description(name, module),
      '.classpath': classPath(module, uses, runtime),
      '.settings/org.eclipse.jdt.core.prefs': preferences(compilerOptions(module, runtime)),
      '.settings/org.eclipse.jdt.launching.prefs': preferences({
        'org.eclipse.jdt.launching.PREF_COMPILER_COMPLIANCE_DOES_NOT_MATCH_JRE': 'ignore',
      }),
      '.settings/org.eclipse.core.resources.prefs': preferences({ 'encoding/<project>': module.encoding ?? 'UTF-8' }),
    };
    mkdirSync(join(parent, name, '.settings'), { recursive: true });
    for (const [file, text] of Object.entries(files)) writeFileSync(join(parent, name, file), text);
  }
  return [...names.values()].map((name) => join(parent, name));
}

const linkName = (index: number): string => `source${index}`;

function description(name: string, module: Module): string {
  const links = allSources(module).map(
    (folder, index) =>
      `<link><name>${linkName(index)}</name><type>2</type><locationURI>${escapeXml(uriOf(folder))}</locationURI></link>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<projectDescription>
<name>${name}</name>
<buildSpec><buildCommand><name>org.eclipse.jdt.core.javabuilder</name></buildCommand></buildSpec>
<natures><nature>org.eclipse.jdt.core.javanature</nature></natures>
<linkedResources>${links.join('\n')}</linkedResources>
</projectDescription>
`;
}

function classPath(module: Module, uses: readonly string[], runtime?: JdkRelease): string {
  const folders = allSources(module);
  const modular = module.sources.some((folder) => isFile(join(folder, 'module-info.java'))) ? ['module'] : [];
  const sources = folders.map((folder, index) => {
    const nested = folders.filter((other) => other !== folder && isWithin(folder, other));
    const excluding = nested.map((other) => `${toSlashes(relative(folder, other))}/`).join('|');
    const isTest = index >= module.sources.length;
    const output = isTest ? 'test-classes' : 'classes';
    return entry({ kind: 'src', path: linkName(index), excluding, output }, ['optional', ...(isTest ? ['test'] : [])]);
  });
  const libraries = (paths: readonly string[], flags: readonly string[]): string[] =>
    paths.filter(tryStat).map((path) => entry({ kind: 'lib', path, sourcepath: findSourceJar(path) }, flags));
  const jre = runtime
    ? `${JRE}/org.eclipse.jdt.internal.debug.ui.launcher.StandardVMType/${eclipseName(runtime)}`
    : JRE;
  const entries = [
    ...sources,
    entry({ kind: 'con', path: jre }, modular),
    ...uses.map((name) => entry({ kind: 'src', path: `/${name}` }, modular)),
    ...libraries([...module.libraries, ...(module.otherClasses ?? [])], modular),
    ...libraries(module.testLibraries, ['test']),
    entry({ kind: 'output', path: 'classes' }, []),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>\n<classpath>\n${entries.join('\n')}\n</classpath>\n`;
}

function entry(attributes: Record<string, string | undefined>, flags: readonly string[]): string {
  const written = Object.entries(attributes).flatMap(([name, value]) => (value ? `${name}="${escapeXml(value)}"` : []));
  const inner = flags.map((name) => `<attribute name="${name}" value="true"/>`).join('');
  return `<classpathentry ${written.join(' ')}><attributes>${inner}</attributes></classpathentry>`;
}

/** A jar's sources lie beside it, or in Gradle's cache in a folder beside its own. */
function findSourceJar(jar: string): string | undefined {
  if (isFolder(jar)) return undefined;
  const version = dirname(dirname(jar));
  const hashes = /^[\da-f]{32,40}$/.test(basename(dirname(jar))) ? listFolder(version) : [];
  const folders = [dirname(jar), ...hashes.map(({ name }) => join(version, name))];
  return folders.map((folder) => join(folder, `${basename(jar, '.jar')}-sources.jar`)).find(isFile);
}

function compilerOptions({ release, preview }: Module, runtime?: JdkRelease): Record<string, string> {
  const major = majorOf(release ?? '') || runtime?.major;
  const version = major && eclipseVersion(major);
  const options = {
    ...(version && {
      'compiler.source': version,
      'compiler.compliance': version,
      'compiler.codegen.targetPlatform': version,
    }),
    'compiler.release': major && runtime && major < runtime.major ? 'enabled' : 'disabled',
    'compiler.problem.enablePreviewFeatures': preview ? 'enabled' : 'disabled',
    'compiler.problem.reportPreviewFeatures': 'ignore',
    'builder.resourceCopyExclusionFilter': '*',
    'builder.invalidClasspath': 'ignore',
    // A module's tests may use one that uses the module.
    circularClasspath: 'warning',
  };
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [`org.eclipse.jdt.core.${key}`, value]));
}

function preferences(values: Record<string, string>): string {
  const lines = Object.entries(values).map(([key, value]) => `${key}=${value.replace(/[^\w.*-]/g, '')}\n`);
  return `eclipse.preferences.version=1\n${lines.join('')}`;
}
