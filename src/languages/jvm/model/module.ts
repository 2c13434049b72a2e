import type { Module } from '../../../features/project/language-api.ts';
import { setsOf } from '../recording/modules.ts';
import type { CompilerCall, RecordedModule } from '../recording/types.ts';

declare module '../../../features/project/language-api.ts' {
  interface Module {
    /** The Java version, such as `17` or `1.8`. */
    release?: string;
    /** The folder of the JDK that the build chose for it. */
    jdk?: string;
    encoding?: string;
    preview?: boolean;
    /** Where the build puts the classes of its sources in other JVM languages. */
    otherClasses?: string[];
    /** A script that configures Groovy's compiler. */
    groovyConfig?: string;
  }
}

/** Each module's source sets become two: the program's and the tests'. */
export function toModules(recorded: readonly RecordedModule[]): Module[] {
  const owners = new Map(
    setsOf(recorded).flatMap(({ module, set }) => set.outputs.map((output) => [output, module.name] as const)),
  );
  return recorded.map(({ name, sourceSets }): Module => {
    const callsOf = (test: boolean) => sourceSets.flatMap((set) => (set.test === test ? set.compilations : []));
    const [calls, testCalls] = [callsOf(false), callsOf(true)];
    const folders = (some: CompilerCall[]): string[] => [
      ...new Set(
        some.flatMap((call) => [...call.sources.map(({ folder }) => folder), ...[call.generatedSources ?? []].flat()]),
      ),
    ];
    const paths = (some: CompilerCall[]): string[] => [
      ...new Set(some.flatMap((call) => [...call.modulePath, ...call.classPath])),
    ];
    const libraries = paths(calls).filter((path) => !owners.has(path));
    const java = calls.find(({ language }) => language === 'java') ?? calls[0];
    const options = java?.options.flatMap((word) => word.split(/(?<=^--[\w-]+)=/)) ?? [];
    const after = (option: RegExp): string | undefined =>
      options.findLast((_value, index) => option.test(options[index - 1] ?? ''));
    return {
      name,
      sources: folders(calls),
      testSources: folders(testCalls).filter((folder) => !folders(calls).includes(folder)),
      libraries,
      testLibraries: paths(testCalls).filter((path) => !owners.has(path) && !libraries.includes(path)),
      uses: [...new Set(paths([...calls, ...testCalls]).flatMap((path) => owners.get(path) ?? []))].filter(
        (used) => used !== name,
      ),
      release: after(/^--?(release|source)$/),
      jdk: java?.jdk || undefined,
      encoding: after(/^-encoding$/),
      preview: options.includes('--enable-preview'),
      otherClasses: calls.flatMap(({ language, output }) => (language === 'java' ? [] : output)),
      groovyConfig: calls.find(({ groovy }) => groovy)?.groovy?.configScript,
    };
  });
}
