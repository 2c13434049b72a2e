// Maven's own reason for a failed build, at the line of the POM that it is about.
import { fileURLToPath } from 'node:url';
import { splitLines } from '../../../base/fs/text-file.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import { type Place, positionOf, takeWhile } from '../messages.ts';
import type { Pom } from './pom.ts';

const PROJECT = /^\[ERROR\] {3}The project \S* ?\((.+)\) has \d+ errors?$/;
/** Maven 4 explains a parser's error on a line of its own, after it has said the same. */
const PROBLEM = /^\[ERROR\] {5}(?!Message: )(\S.*?)(?: @ (?!.* @ )(.*?))?(?: -> \[Help \d+\])?$/;
const POSITION = /line (\d+), column (\d+)|\[row,col\]:\[(\d+),(\d+)\]/;
const SOURCE = /(?:^|, )((?:(?!, ).)+\.(?:xml|pom))[,:]/;
const MAX_LINE_LENGTH = 4000;
const MAX_REASON_LINES = 40;

/** For when no compiler and no test has said what is wrong. `poms` are the build's. */
export function mavenFailure(lines: readonly string[], place: Place, poms: readonly Pom[] = []): Diagnostic[] {
  const short = lines.map((line) => line.slice(0, MAX_LINE_LENGTH));
  const problems = modelProblems(short);
  if (problems.length) return problems;
  const failed = short.findIndex((line) => line.startsWith('[ERROR] Failed to execute goal'));
  const start = failed < 0 ? short.findIndex((line) => /^\[ERROR\] +\S/.test(line)) : failed;
  if (start < 0) return [];
  const rest = short.slice(start, start + MAX_REASON_LINES).map((line) => line.replace(/^(\[ERROR\] ?)+/, '').trim());
  const said = takeWhile(rest, (line) => !/^(\[(INFO|WARNING)\]|To see the full stack trace)/.test(line));
  const reason = [...new Set(said.map((line) => line.replace(/ ?-> \[Help \d+\]$/, '')))].filter(Boolean).join('\n');
  return [{ ...atProjectFile(place, reason), ...findCulprit(reason, poms) }];
}

/** Maven lists the faults of each POM below its name. Those of a parent come again for each module. */
function modelProblems(lines: readonly string[]): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  let project: string | undefined;
  for (const text of lines) {
    project = PROJECT.exec(text)?.[1] ?? project;
    const [, message, where = ''] = PROBLEM.exec(text) ?? [];
    if (!project || !message) continue;
    const [line, column] = POSITION.exec(where)?.slice(1).filter(Boolean) ?? [];
    const source = SOURCE.exec(where)?.[1] ?? project;
    const file = source.startsWith('file:///') ? fileURLToPath(source) : source;
    const key = [message, line, column].join();
    if (!found.has(key)) found.set(key, { file, ...positionOf(line, column), severity: 'error', message });
  }
  return [...found.values()];
}

/** The dependency or plugin that the reason names last, in the POMs of the module that failed. */
function findCulprit(reason: string, poms: readonly Pom[]): Partial<Diagnostic> {
  const name = / on project ([^\s:]+):/.exec(reason)?.[1];
  const failed = poms.find((pom) => pom.own('artifactId') === name);
  const named = [...reason.matchAll(/(?<![\w.:-])[\w.-]+:([\w.-]+):\w/g)].map((match) => match[1]);
  for (const artifact of named.reverse().filter((id) => id !== name)) {
    for (const { file, text } of failed?.lineage ?? poms) {
      const lines = splitLines(text);
      const tag = `<artifactId>${artifact}</artifactId>`;
      const index = lines.findLastIndex((line) => line.includes(tag));
      if (index >= 0) return { file, line: index + 1, column: (lines[index]?.indexOf(tag) ?? 0) + 1 };
    }
  }
  return failed ? { file: failed.file } : {};
}
