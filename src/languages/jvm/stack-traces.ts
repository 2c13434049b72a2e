// Reads the JVM's stack traces, as programs, JUnit, Maven and Gradle print them.
import type { Diagnostic } from '../../core/editor/diagnostic.ts';
import type { Project } from '../../features/project/language-api.ts';
import { codeFolders } from './layout.ts';
import { findSourceFile } from './sources.ts';

type Sources = Pick<Project, 'root' | 'file' | 'sources'>;

interface Frame {
  file: string;
  line: number;
  /** The class without its package, and the method. */
  where: string;
}

interface Trace {
  /** The lines above its frames, from the exception's name on. */
  message: string;
  frames: Frame[];
}

const MAX_LINE_LENGTH = 2000;
const MAX_MESSAGE_LINES = 30;
// A loader and a module may stand before the class, and a Spock method's name may hold anything.
const FRAME = /^\s+(?:at )?(?:[^\s/(]*\/){0,2}([^\s/(]+\.[^/]*)\(([^():]+):(\d+)\)(?: ~?\[.*\])?$/;
const ANY_FRAME = /^\s+(?:at \S.*\)|\.\.\. \d+ (?:more|common frames omitted)|\S+\([^()]*(?::\d+|Method|Source)\))/;
const EXCEPTION =
  /^\s*(?:Exception in thread ".*?" |Caused by: |Caught: |Suppressed: |=> )|^\s*(?=(?:[\w$]+\.)+[\w$]*(?:Error|Exception|Failure|Throwable)\b|Assertion failed|Condition not satisfied)/;
/** How Surefire, Gradle, JUnit 4 and JUnit's console launcher start the report of a failed test. */
const FAILED_TESTS = [
  /^(?:\[ERROR\] )?(?!Tests run:|\[ERROR\])(\S.*?) +(?:-- )?Time elapsed: .* <<< (?:FAILURE|ERROR)!/,
  /^(?!> Task)(\S.* > .*) FAILED$/,
  /^\d+\) (\S+\(.*\))$/,
  /^ {2}JUnit \w+:(.*)$/,
];

/** The project's own frames of the last exception, those of its root cause first. */
export function parseFrames(output: string, project: Sources): Diagnostic[] {
  const lines = output.split(/\r?\n/);
  const start = lines.findLastIndex((line) => /^(Exception in thread |Caught: )/.test(line));
  const traces = tracesIn(lines.slice(Math.max(start, 0)), frameReader(project)).reverse();
  return traces.flatMap(({ message, frames }) =>
    frames.map(({ file, line, where }, index): Diagnostic => {
      const severity = index === 0 ? 'error' : 'info';
      return { file, line, column: 1, severity, message: index === 0 ? message : `Called from ${where}` };
    }),
  );
}

/** One error for each failed test, at the outermost of its own frames: the line in the test itself. */
export function parseFailedTests(lines: readonly string[], project: Sources): Diagnostic[] {
  const readFrame = frameReader(project);
  const starts = lines.flatMap((line, index) => {
    const name = FAILED_TESTS.map((pattern) => pattern.exec(line.slice(0, MAX_LINE_LENGTH))?.[1]).find(Boolean);
    return name ? { name, index } : [];
  });
  return starts.flatMap(({ name, index }, number): Diagnostic[] => {
    const traces = tracesIn(lines.slice(index + 1, starts[number + 1]?.index), readFrame);
    const [first] = traces;
    const frames = traces.find((trace) => trace.frames.length)?.frames ?? [];
    const { file, line } = frames.at(-1) ?? { file: project.file, line: 1 };
    const inner = frames.slice(0, -1).slice(0, 1);
    return [
      { file, line, column: 1, severity: 'error', message: `${name}: ${first?.message ?? 'failed'}` },
      ...inner.map(
        ({ where, ...at }): Diagnostic => ({ ...at, column: 1, severity: 'info', message: `Thrown in ${where}` }),
      ),
    ];
  });
}

function tracesIn(lines: readonly string[], readFrame: (line: string) => Frame | undefined): Trace[] {
  const traces: Trace[] = [];
  let above: string[] = [];
  for (const whole of lines) {
    const line = whole.slice(0, MAX_LINE_LENGTH);
    if (!ANY_FRAME.test(line)) {
      if (line.trim()) above.push(line);
      continue;
    }
    if (above.length || !traces.length) traces.push({ message: messageOf(above), frames: [] });
    above = [];
    const frame = readFrame(line);
    if (frame) traces.at(-1)?.frames.push(frame);
  }
  return traces;
}

function messageOf(above: readonly string[]): string {
  const near = above.slice(-MAX_MESSAGE_LINES);
  const [first = 'Uncaught exception', ...rest] = near.slice(near.findIndex((line) => EXCEPTION.test(line)));
  // Groovy's and Spock's diagrams of an assertion need their alignment.
  const indent = first.length - first.trimStart().length;
  const details = rest.map((line) => line.slice(Math.min(indent, line.length - line.trimStart().length)));
  return [first.replace(EXCEPTION, '').trim(), ...details].join('\n');
}

function frameReader(project: Sources): (line: string) => Frame | undefined {
  const folders = codeFolders(project);
  const files = new Map<string, string | undefined>();
  return (text) => {
    const [, method, name, line] = FRAME.exec(text) ?? [];
    if (!method || !name || /[\\/]/.test(name)) return undefined;
    const [firstWord = ''] = method.split(' ');
    const packageName = firstWord.split('.').slice(0, -2).join('.');
    const key = `${packageName}/${name}`;
    if (!files.has(key)) files.set(key, findSourceFile(folders, packageName, name));
    const file = files.get(key);
    const where = method.slice(packageName ? packageName.length + 1 : 0);
    return file ? { file, line: Math.max(Number(line), 1), where } : undefined;
  };
}
