// A rename is tried out on copies first, and offered only if every name still means what it did.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type * as lsp from 'vscode-languageserver-protocol';
import { shortPath } from '../../../base/fs/paths.ts';
import { uriOf } from '../../../features/lsp/documents.ts';
import type { Findings } from '../../../features/lsp/language-api.ts';
import { isError } from '../../../features/lsp/positions.ts';
import { packageOf } from '../source.ts';
import { diagnoseFile, diagnoseModules, isInBuild, isSyntaxError, merge } from './diagnostics.ts';
import { type ResolvedSymbol, resolveSymbol } from './references.ts';
import { checkAllUsesKnown, checkNames, refusal, where } from './rename-rules.ts';
import type { Snapshot } from './snapshot.ts';
import { keyOf, type NamePosition, Symbols } from './symbols.ts';

interface Edit extends NamePosition {
  from: string;
  to: string;
}

interface Plan {
  /** By file, in rising order. */
  edits: Map<string, Edit[]>;
  /** A module's file is renamed with its main type. */
  move?: { from: string; to: string };
}

export async function rename(snapshot: Snapshot, spot: NamePosition, newName: string) {
  const symbols = new Symbols(snapshot);
  const subject = await resolveSymbol(symbols, spot);
  if (!subject) throw refusal('Haxe finds no declaration of that name here');
  if (subject.name === newName) return null;
  checkNames(subject, newName);
  const plan = await planFor(symbols, subject, newName);
  const texts = new Map(subject.files.map((file) => [file, snapshot.document(file).getText()]));
  const documentChanges: lsp.WorkspaceEdit['documentChanges'] = [...plan.edits].map(([file, edits]) => ({
    textDocument: { uri: uriOf(file), version: null },
    edits: edits.map((edit) => ({ range: symbols.placeOf(edit, edit.from).range, newText: edit.to })),
  }));
  if (plan.move) documentChanges.push({ kind: 'rename', oldUri: uriOf(plan.move.from), newUri: uriOf(plan.move.to) });
  await verifyOnCopies(symbols, subject, newName, plan);
  const { ctx, documents, root } = snapshot.compiler.workspace;
  const unseen = (await ctx.ui.unsaved()).find((file) => texts.has(file) && !documents.isOpen(file));
  if (unseen) throw refusal(`${shortPath(root, unseen)} has changes that this server does not see. Save it first`);
  const changed = subject.files.find((file) => documents.read(file).getText() !== texts.get(file));
  if (changed) throw refusal(`${shortPath(root, changed)} changed meanwhile. Try again`);
  return { documentChanges };
}

async function planFor(symbols: Symbols, subject: ResolvedSymbol, newName: string): Promise<Plan> {
  const { name, item, declarations } = subject;
  const renamed = [{ subject, to: newName }];
  for (const { prefix, spot } of accessorsOf(symbols, subject)) {
    const done = renamed.some((other) => other.subject.declarations.some((one) => keyOf(one) === keyOf(spot)));
    const accessor = done ? undefined : await resolveSymbol(symbols, spot);
    if (accessor) renamed.push({ subject: accessor, to: prefix + newName });
  }
  const edits = new Map<string, Edit[]>();
  for (const { subject: each, to } of renamed) {
    await checkAllUsesKnown(symbols, each);
    for (const { file, offset } of each.uses) {
      if (!edits.has(file)) edits.set(file, []);
      edits.get(file)?.push({ file, offset, from: each.name, to });
    }
  }
  for (const list of edits.values()) list.sort((a, b) => a.offset - b.offset);
  const from = declarations[0].file;
  if (item?.kind === 'Local' || basename(from) !== `${name}.hx`) return { edits };
  if (symbols.typeAround(declarations[0])?.nameStart !== declarations[0].offset) return { edits };
  const to = join(dirname(from), `${newName}.hx`);
  const { documents, root } = symbols.snapshot.compiler.workspace;
  if (existsSync(to) || documents.isOpen(to)) throw refusal(`${shortPath(root, to)} exists already`);
  return { edits, move: { from, to } };
}

/** A property's get_ and set_ methods, in every class that declares one and could inherit the property. */
function accessorsOf(symbols: Symbols, { name, item, declarations }: ResolvedSymbol) {
  return (item?.kind === 'ClassField' ? declarations : []).flatMap((declaration) => {
    const { file, offset } = declaration;
    const access = /^\s*\(\s*(\w+)\s*,\s*(\w+)\s*\)/.exec(symbols.codeOf(file).slice(offset + name.length));
    return (symbols.typeAround(declaration)?.children ?? []).flatMap((member) =>
      ['get', 'set']
        .filter((verb) => access?.includes(verb) && member.name === `${verb}_${name}`)
        .map((verb) => ({ prefix: `${verb}_`, spot: { file, offset: member.nameStart } })),
    );
  });
}

async function verifyOnCopies(symbols: Symbols, subject: ResolvedSymbol, newName: string, plan: Plan): Promise<void> {
  const { snapshot } = symbols;
  const { move, edits } = plan;
  const fileAfter = (file: string): string => (file === move?.from ? move.to : file);
  const spotAfter = ({ file, offset }: NamePosition): NamePosition => {
    const earlier = edits.get(file)?.filter((edit) => edit.offset < offset) ?? [];
    const shift = earlier.reduce((sum, { from, to }) => sum + to.length - from.length, 0);
    return { file: fileAfter(file), offset: offset + shift };
  };
  const namesakes = await symbols.resolve(newName, symbols.spotsOf(newName, subject.files));
  const before = await errorsIn(snapshot, subject.files, [...edits.keys()]);
  const broken = before.find(isSyntaxError);
  if (broken) throw refusal(`${broken.place} has a syntax error. Correct it first`);

  for (const [file, list] of edits) {
    const text = snapshot.document(file).getText();
    if (file === move?.from) snapshot.pinText(file, `package ${packageOf(text).join('.')};`);
    snapshot.pinText(fileAfter(file), edited(text, list));
  }
  const after = new Symbols(snapshot);
  const errors = await errorsIn(snapshot, subject.files.map(fileAfter), [...edits.keys()].map(fileAfter));
  const known = new Set(before.map(({ file, line }) => `${line} ${fileAfter(file)}`));
  const fresh = errors.find(({ file, line }) => !known.has(`${line} ${file}`));
  if (fresh) throw refusal(`it would cause an error in ${fresh.place}: ${fresh.message.split('\n')[0]}`);
  for (const use of [...subject.uses, ...namesakes]) {
    const declares = use.declaration && keyOf(use.declaration) === keyOf(use);
    const meant = (await after.declarationOf(spotAfter(use), newName)) ?? (declares ? spotAfter(use) : undefined);
    if ((meant && keyOf(meant)) !== (use.declaration && keyOf(spotAfter(use.declaration)))) {
      throw refusal(`${newName} would mean something else in ${where(snapshot, spotAfter(use))}. Choose another name`);
    }
  }
}

const edited = (text: string, edits: readonly Edit[]): string =>
  edits.reduceRight((all, { offset, from, to }) => all.slice(0, offset) + to + all.slice(offset + from.length), text);

/** A class may stand for a structure with the same fields, so a rename can break a file that never names them. */
async function errorsIn(snapshot: Snapshot, files: readonly string[], touched: readonly string[]) {
  const findings: Findings = files.length > 1 ? await diagnoseModules(snapshot, files) : new Map();
  const alone = files.length > 1 ? touched.filter((file) => !isInBuild(snapshot, file)) : files;
  for (const file of alone) merge(findings, await diagnoseFile(snapshot, file));
  return [...findings].flatMap(([file, found]) =>
    found.filter(isError).map((error) => {
      const line = error.range.start.line + 1;
      const place = `${shortPath(snapshot.compiler.workspace.root, file)}:${line}`;
      return { ...error, message: String(error.message), file, line, place };
    }),
  );
}
