// Turns questions about a project's files into requests to the helper.

import { isFile, isWithin } from '../../../base/fs/paths.ts';
import type { Diagnostic, Position } from '../../../core/editor/diagnostic.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import type { Module } from '../../../features/project/language-api.ts';
import { allLibraries, allSources } from '../../../features/project/model.ts';
import type { Helper, Request } from './helper.ts';
import { SourceGraph, sourceFilesIn } from './source-graph.ts';

export interface Declaration extends Position {
  name: string;
  kind: string;
  signature: string;
  comment: string;
  /** The qualified name of its class. */
  owner: string;
  /** Empty unless it is in a Groovy source. Its line is then -1 if the compiler made it up. */
  file: string;
}

const isGroovy = (file: string): boolean => !file.endsWith('.java');

export class Compiler {
  private readonly graph: SourceGraph;

  constructor(
    private readonly workspace: Workspace,
    private readonly helper: Helper,
    private readonly modules: readonly [Module, ...Module[]],
  ) {
    this.graph = new SourceGraph(workspace.documents, modules);
  }

  /** Every Groovy source of the project. */
  files(): string[] {
    return sourceFilesIn(this.modules.flatMap(allSources)).filter(isGroovy);
  }

  /** The sources that may declare a type, as seen from a file. */
  filesOfType(from: string, name: string): string[] {
    return this.graph.typesOf(this.moduleOf(from)).get(name) ?? [];
  }

  async diagnose(files: readonly string[]): Promise<Diagnostic[]> {
    const found: Diagnostic[] = [];
    for (const module of this.modules) {
      const own = files.filter((file) => this.moduleOf(file) === module);
      // A file outside the source folders, such as a script, may repeat the name of a class.
      const loose = own.filter((file) => !allSources(module).some((folder) => isWithin(folder, file)));
      for (const group of [own.filter((file) => !loose.includes(file)), ...loose.map((file) => [file])]) {
        found.push(...(await this.diagnoseTogether(module, group)));
      }
    }
    return [...new Map(found.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  }

  /** What a word stands for, or with `members` all that could stand in its place. `text` replaces the file's. */
  async ask(
    action: 'declarations' | 'members',
    { file, word, line, column, text }: Position & { file: string; word: string; text?: string },
  ): Promise<Declaration[]> {
    const module = this.moduleOf(file);
    const sources = this.request(module, this.graph.closureOf([file], this.graph.typesOf(module)));
    if (text !== undefined) sources.text[0] = text;
    const rows = await this.helper.ask({ ...sources, action, word, line, column });
    return rows.map(([name = '', kind = '', signature = '', comment = '', owner = '', file = '', line, column]) => ({
      ...{ name, kind, signature, comment, owner, file },
      ...{ line: Number(line), column: Number(column) },
    }));
  }

  /** The compiler stops after the first phase that finds errors, so the files that do not need those go again. */
  private async diagnoseTogether(module: Module, files: readonly string[]): Promise<Diagnostic[]> {
    const types = module.partial || files.length === 0 ? new Map() : this.graph.typesOf(module);
    const found: Diagnostic[] = [];
    for (let left = files; left.length > 0; ) {
      const request = this.request(module, this.graph.closureOf(left, types));
      const rows = await this.helper.ask({
        ...request,
        action: 'diagnose',
        syntaxOnly: module.partial ? 1 : undefined,
      });
      const errors = rows.map((row) => this.diagnosticOf(row, request.file));
      found.push(...errors);
      if (errors.length === 0 || errors.some(({ severity }) => severity !== 'error')) break;
      const failed = new Set(errors.map(({ file }) => file));
      const sound = this.graph.independentOf(failed, left, types);
      left = sound.length < left.length ? sound : [];
    }
    return found;
  }

  private diagnosticOf([text = '', file = '', ...numbers]: string[], files: readonly string[]): Diagnostic {
    const [line = 0, column = 0, endLine = 0, endColumn = 0] = numbers.map(Number);
    const message = text.replace(/\s*@ line \d+, column \d+\.\s*$/, '').trim();
    if (!files.includes(file)) {
      this.workspace.log(message);
      const isJava = message.includes('compilation with javac');
      return {
        ...{
          file: files[0] ?? '',
          line: 1,
          column: 1,
          severity: isJava && this.workspace.reason !== 'check' ? 'warning' : 'error',
        },
        message: isJava ? 'Not checked, since Java sources that it needs have errors' : (message.split('\n')[0] ?? ''),
      };
    }
    // The range of an error about a class or a method is all of it.
    const end = endLine === line && endColumn > column ? { line, column: endColumn } : undefined;
    return { file, line: Math.max(line, 1), column: Math.max(column, 1), end, severity: 'error', message };
  }

  private request(module: Module, files: readonly string[]): Request & { file: string[]; text: string[] } {
    const file = files.filter(isGroovy);
    const { groovyConfig } = module;
    return {
      file,
      text: file.map((path) => this.workspace.documents.read(path).getText()),
      java: files.filter((path) => !isGroovy(path)),
      library: [...new Set([module, ...this.usedBy(module)].flatMap(allLibraries))],
      encoding: module.encoding ?? 'UTF-8',
      config: groovyConfig && isFile(groovyConfig) ? groovyConfig : undefined,
    };
  }

  private usedBy({ uses }: Module): Module[] {
    return this.modules.filter(({ name }) => uses.includes(name)).map((module) => ({ ...module, testLibraries: [] }));
  }

  private moduleOf(file: string): Module {
    return (
      this.modules.find((module) => allSources(module).some((folder) => isWithin(folder, file))) ?? this.modules[0]
    );
  }
}
