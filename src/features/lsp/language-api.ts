import type * as lsp from 'vscode-languageserver-protocol';
import type { Program } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import type { Language } from '../../core/app/language.ts';
import type { Project } from '../project/language-api.ts';
import type { Documents } from './documents.ts';

declare module '../../core/app/language.ts' {
  interface Language {
    /** Its sources of code intelligence, the best first. The first that can be had is used. */
    server?: readonly ServerOption[];
  }
}

export interface ServerOption {
  /** As `server status` shows it, such as `Eclipse JDT LS`. */
  name: string;
  /** Told once when this option gives nothing and a later one stands in: what it would add, and how to get it. */
  advice?: string;
  /** It is the user's own program, and runs nothing of the project's, so it does not wait for trust. */
  trusted?: boolean;
  /**
   * Finds and checks what the server needs. Nothing passes on to the next option. So does an error of `findTool`, whose
   * message is told once. A change of any setting that is read through `workspace.ctx` restarts the server.
   */
  start(workspace: Workspace): Promise<ExternalServer | HostedServer | undefined>;
}

/** What one server works on: one language in one trusted folder. */
export interface Workspace {
  /** Placed at `root`. Its signal fires when the server should stop. */
  ctx: Context;
  language: Language;
  root: string;
  /** It may be another language's project. Only a language without a `project` part is served outside one. */
  project?: Project;
  /** Why it starts: a file was opened or an input changed, the user asked for a restart, or for `check`. */
  reason: 'edit' | 'restart' | 'check';
  /** The editor's open files, for a hosted server. It is empty during `check`. */
  documents: Documents;
  /** The language's files in the project's source folders, or below `root`. */
  sourceFiles(): string[];
  /** Shows a step of the bootstrap as progress. */
  step(text: string): void;
  /** Adds to `server log`. */
  log(text: string): void;
  /** Restarts the server when one of these files changes. The project file always does. */
  restartOn(...files: string[]): void;
  /** Restarts the server when a function's JSON value changes. It is called about once a second, so it must be quick. */
  restartWhen(name: string, probe: () => unknown): void;
  /** Names the source folders of the whole build. They are watched, and their files get no second server. */
  covers(...folders: string[]): void;
  /** A folder outside the project for this one life of the server. It is deleted afterwards. */
  scratch(): string;
  /** Tells that a hosted server's helper died. That counts as a crash, with its warning and restart. */
  crashed(cause: string): void;
}

/** A program that speaks LSP. It runs in the workspace's root unless it says otherwise. */
export interface ExternalServer extends Omit<Program, 'signal'> {
  /** It listens on this port of 127.0.0.1, in place of using stdio. */
  port?: number;
  initializationOptions?: unknown;
  /** The folder that it is told to load in place of the root, where Shine has written the project file that it reads. */
  workspaceFolder?: string;
  /** It reads the files long before it asks to hear of their changes, so those are kept for it. */
  watchesLate?: boolean;
  /** Sent with `didChangeConfiguration`, and the answer to `workspace/configuration`. */
  settings?: Record<string, unknown>;
  /** For a server that goes on loading after `initialize`: reads its own notifications for a step, or for the end. */
  readiness?(method: string, params: unknown): { step: string } | 'ready' | undefined;
  /** A URI scheme of its own. A text comes from a request that takes `{ uri }`, or a command that takes the query. */
  virtualFiles?: { scheme: string; filetype: string } & ({ request: string } | { command: string });
  /** For `check`: makes it publish the whole project's diagnostics. Without it, every source file is opened. */
  checkAll?(request: (method: string, params?: unknown) => Promise<unknown>, published: Findings): Promise<void>;
}

/** The host answers LSP itself. Positions count UTF-16 units: see `positions.ts`. */
export interface HostedServer {
  /** The capabilities follow from which are present. A `ShineError` becomes the request's error. */
  handlers: Partial<Handlers>;
  /** Overrides of those, such as trigger characters. */
  capabilities?: lsp.ServerCapabilities;
  /**
   * Gives all current diagnostics, by absolute path; a file left out has none. `open` asks for at least the open
   * documents, soon after one was opened, saved or changed. `project` is for `check`. Calls never overlap.
   */
  diagnose?(scope: 'open' | 'project'): Promise<Findings>;
  /** `diagnose` reads files from disk, so typing does not call it. */
  savedTextOnly?: boolean;
  /** Hears that a source file's text changed, in the editor or on disk, or that the file came or went. */
  changed?(file: string): void;
  /** Its helper process, for `server status`. */
  pid?: number;
  stop?(): Promise<void>;
}

export type Findings = Map<string, lsp.Diagnostic[]>;

/** The signal fires when the editor cancels the request. */
type Handler<Params, Result> = (params: Params, signal: AbortSignal) => Promise<Result | null> | Result | null;

export interface Handlers {
  'textDocument/completion': Handler<lsp.CompletionParams, lsp.CompletionItem[] | lsp.CompletionList>;
  'textDocument/hover': Handler<lsp.HoverParams, lsp.Hover>;
  'textDocument/signatureHelp': Handler<lsp.SignatureHelpParams, lsp.SignatureHelp>;
  'textDocument/definition': Handler<lsp.DefinitionParams, lsp.Location[]>;
  'textDocument/typeDefinition': Handler<lsp.TypeDefinitionParams, lsp.Location[]>;
  'textDocument/implementation': Handler<lsp.ImplementationParams, lsp.Location[]>;
  'textDocument/references': Handler<lsp.ReferenceParams, lsp.Location[]>;
  'textDocument/rename': Handler<lsp.RenameParams, lsp.WorkspaceEdit>;
  'textDocument/documentSymbol': Handler<lsp.DocumentSymbolParams, lsp.DocumentSymbol[] | lsp.SymbolInformation[]>;
  'workspace/symbol': Handler<lsp.WorkspaceSymbolParams, lsp.SymbolInformation[]>;
}
