import { basename, relative } from 'node:path';
import type * as lsp from 'vscode-languageserver-protocol';
import { isWithin } from '../../../base/fs/paths.ts';
import type { Findings } from '../../../features/lsp/language-api.ts';
import { errorAtTop, isError, SEVERITIES, TOP } from '../../../features/lsp/positions.ts';
import { parseCompilerOutput } from '../messages.ts';
import type { Reply } from '../replies.ts';
import type { HaxeDiagnostic } from './protocol.ts';
import { editorPath } from './setup.ts';
import type { Snapshot } from './snapshot.ts';

const Kind = { import: 0, unknown: 1, error: 2, removable: 3, syntax: 4, old: 5, inactive: 6, missing: 7 } as const;
const HINT = 4;
const UNNECESSARY = 1;
const SYNTAX = 'syntax';

export const isSyntaxError = ({ code }: lsp.Diagnostic): boolean => code === SYNTAX;
const isAboutUse = ({ severity, message }: lsp.Diagnostic): boolean =>
  severity === HINT || message === 'This code has no effect';

/** One file's findings, and whatever in other files kept the compiler from reaching it. */
export async function diagnoseFile(snapshot: Snapshot, file: string): Promise<Findings> {
  snapshot.pinText(file);
  const path = snapshot.pathOf(file);
  // The compiler repeats no warning of a module that it has cached.
  snapshot.compiler.uncache(path);
  // The form for one file cannot hold these characters.
  const args = /[@|\n]/.test(path)
    ? [...moduleOf(snapshot, file), '--display', 'diagnostics']
    : ['--display', `${path}@0@diagnostics`];
  return findingsOf(snapshot, await snapshot.run(args, file), file);
}

/** The findings in every module of the source folders, whether the main class uses it or not. */
export async function diagnoseModules(snapshot: Snapshot, files: readonly string[]): Promise<Findings> {
  const modules = files.flatMap((file) => (isInBuild(snapshot, file) ? moduleOf(snapshot, file) : []));
  const reply = await snapshot.run([...snapshot.compiler.setup.roots, ...modules, '--display', 'diagnostics']);
  return findingsOf(snapshot, reply);
}

/** For `check`. */
export async function diagnoseProject(snapshot: Snapshot): Promise<Findings> {
  const { workspace, setup } = snapshot.compiler;
  // A macro's module need not compile for the project's target. It is checked where it is used.
  const files = workspace
    .sourceFiles()
    .map((file) => editorPath(workspace.root, file))
    .filter((file) => !/\bhaxe\.macro\.(Context|Compiler|\*)/.test(snapshot.document(file).getText()));
  const findings = await diagnoseModules(snapshot, files);
  const all = [...findings.values()].flat();
  // The first syntax error ends the compiler's work, and some errors show only in the last stages of a build.
  if (all.some(isSyntaxError)) {
    for (const file of files.filter((file) => isInBuild(snapshot, file)))
      merge(findings, await diagnoseFile(snapshot, file));
  } else if (!all.some(isError)) merge(findings, findingsOf(snapshot, await snapshot.run(setup.roots)));
  return findings;
}

export function merge(findings: Findings, more: Findings): void {
  for (const [file, found] of more) {
    const all = [...(findings.get(file) ?? []), ...found];
    findings.set(file, [...new Map(all.map((one) => [JSON.stringify([one.range.start, one.message]), one])).values()]);
  }
}

export function isInBuild(snapshot: Snapshot, file: string): boolean {
  const { setup, workspace } = snapshot.compiler;
  return [workspace.root, ...setup.classPaths].includes(snapshot.classPathOf(file));
}

/** The module's name, if the file has one. import.hx and a platform's variant, such as Main.js.hx, do not. */
function moduleOf(snapshot: Snapshot, file: string): string[] {
  const path = relative(snapshot.classPathOf(file), file).replace(/\.hx$/, '').split(/[\\/]/);
  const isModule =
    /^_*[A-Z]\w*\.hx$/.test(basename(file)) && path.slice(0, -1).every((part) => /^[a-z_]\w*$/.test(part));
  return isModule ? [path.join('.')] : [];
}

/** Reads the answer to a request for diagnostics, or the messages of a compiler that did not get so far. */
function findingsOf(snapshot: Snapshot, { ok, stdout, stderr }: Reply, asked?: string): Findings {
  const { root, project } = snapshot.compiler.workspace;
  const home = asked ?? project?.file ?? root;
  const lines = stderr.split('\n');
  const json = lines.findLast((line) => /^\[(\{"file"|\]$)/.test(line));
  const reports: { file: string | null; diagnostics: HaxeDiagnostic[] }[] = json
    ? JSON.parse(json)
    : parseCompilerOutput(lines, { root, file: home }).map(({ file, line, column, end, severity, message }) => {
        const start = { line: line - 1, character: column - 1 };
        const range = { start, end: { ...start, character: (end?.column ?? column) - 1 } };
        return { file, diagnostics: [{ kind: Kind.error, severity: SEVERITIES[severity], range, args: message }] };
      });
  const findings: Findings = new Map();
  for (const report of reports) {
    const file = report.file && report.file !== '?' ? snapshot.place({ file: report.file, range: TOP }).file : home;
    const isOwn = [root, ...snapshot.compiler.setup.classPaths].some((folder) => isWithin(folder, file));
    // An unknown name is also reported as a field that the class lacks.
    const unknown = new Set(
      report.diagnostics.flatMap(({ kind, range }) => (kind === Kind.unknown ? JSON.stringify(range) : [])),
    );
    const found = report.diagnostics
      .filter(({ kind, range }) => kind !== Kind.missing || !unknown.has(JSON.stringify(range)))
      .flatMap((diagnostic) => convert(snapshot, file, diagnostic) ?? []);
    // Broken code only seems useless. In a library, only errors are the user's concern.
    const hasErrors = found.some(isError);
    const isLibrary = !isOwn || /[\\/]\.haxelib[\\/]/.test(file);
    const kept = found.filter((one) => isError(one) || !(isLibrary || (hasErrors && isAboutUse(one))));
    if (kept.length > 0) merge(findings, new Map([[file, kept]]));
  }
  // A macro can end the compiler with no message that names a place.
  const all = [...findings.values()].flat();
  if (all.some(({ message }) => !message) || (!ok && !json && !all.some(isError))) {
    findings.set(home, [
      errorAtTop(`The compiler failed: ${(stdout + (json ? '' : stderr)).trim() || 'it gave no reason'}`),
    ]);
  }
  return findings;
}

function convert(snapshot: Snapshot, file: string, diagnostic: HaxeDiagnostic): lsp.Diagnostic | undefined {
  const range = diagnostic.range ? snapshot.range(file, diagnostic.range) : TOP;
  const found = (message: string): lsp.Diagnostic => {
    const common = { range, severity: diagnostic.severity, message: message.trim(), source: 'haxe' };
    if (diagnostic.kind === Kind.syntax) return { ...common, code: SYNTAX };
    const isUnused = diagnostic.kind === Kind.import || diagnostic.kind === Kind.removable;
    return isUnused ? { ...common, severity: HINT, tags: [UNNECESSARY] } : common;
  };
  switch (diagnostic.kind) {
    case Kind.inactive:
      return undefined;
    case Kind.import:
      return found('Unused import');
    case Kind.unknown: {
      const guesses = [...new Set(diagnostic.args.map(({ name }) => name))].slice(0, 3);
      const hint = guesses.length > 0 ? ` (did you mean ${guesses.join(' or ')}?)` : '';
      return found(`Unknown identifier : ${snapshot.document(file).getText(range)}${hint}`);
    }
    case Kind.missing: {
      const { moduleType, entries } = diagnostic.args;
      const lacks = entries.map(({ fields, cause }) => {
        const names = fields.map(({ field }) => field.name).join(', ');
        const parent = cause.args?.parent?.path.typeName;
        if (cause.kind === 'FinalFields') return `needs a constructor that sets ${names}`;
        return `has no field ${names}${parent ? `, which ${parent} needs` : ''}`;
      });
      return found(`${moduleType?.name ?? 'The type'} ${lacks.join('; ')}`);
    }
    default:
      return found(typeof diagnostic.args === 'string' ? diagnostic.args : diagnostic.args.description);
  }
}
