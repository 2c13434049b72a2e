// The client's half of Eclipse JDT LS's extensions to LSP.
import type * as lsp from 'vscode-languageserver-protocol';
import { Cancelled } from '../../../base/errors.ts';
import { choose } from '../../../core/editor/ui.ts';
import { openAlternate } from '../../../features/lsp/alternate.ts';
import { fileOf, uriOf } from '../../../features/lsp/documents.ts';
import { documentsOf, readBuffers } from '../../../features/lsp/editor-buffers.ts';
import type { Handlers, Middleware, ServerLink, Workspace } from '../../../features/lsp/language-api.ts';
import { Action, type RefactorEdit } from './action.ts';
import { findFormatting } from './formatting.ts';
import { GENERATORS } from './generate.ts';
import { askArguments, type Details, INFERRED, MOVES } from './refactorings.ts';

/** With these, it offers the code actions that need questions. */
export const CLIENT_CAPABILITIES = {
  advancedExtractRefactoringSupport: true,
  advancedGenerateAccessorsSupport: true,
  advancedIntroduceParameterRefactoringSupport: true,
  advancedOrganizeImportsSupport: true,
  classFileContentsSupport: true,
  executeClientCommandSupport: true,
  extractInterfaceSupport: true,
  generateConstructorsPromptSupport: true,
  generateDelegateMethodsPromptSupport: true,
  generateToStringPromptSupport: true,
  hashCodeEqualsPromptSupport: true,
  inferSelectionSupport: INFERRED,
  moveRefactoringSupport: true,
  overrideMethodsPromptSupport: true,
};

const CLASS_PATH_UPDATED = 100;
const UNEXPLAINED: Record<string, string> = {
  introduceParameter: 'Eclipse JDT LS cannot do that where other files call the method. Use "Change signature"',
};
const ALTERNATE = 'shine.alternate';
const FORMATTING = ['textDocument/formatting', 'textDocument/rangeFormatting', 'textDocument/onTypeFormatting'];

/** Right after an edit, the editor's diagnostics are those of the old text. One that no longer fits fails the request. */
async function askForActions(
  link: ServerLink,
  params: lsp.CodeActionParams,
  signal: AbortSignal,
): Promise<lsp.CodeAction[] | null> {
  try {
    return await link.request('textDocument/codeAction', params, signal);
  } catch (error) {
    if (signal.aborted || params.context.diagnostics.length === 0) throw error;
    return askForActions(link, { ...params, context: { ...params.context, diagnostics: [] } }, signal);
  }
}

export function editing(workspace: Workspace, link: ServerLink): Middleware {
  const { ctx } = workspace;
  const handlers: Partial<Handlers> = {
    async 'textDocument/codeAction'(params, signal) {
      const actions = (await askForActions(link, params, signal)) ?? [];
      const { uri } = params.textDocument;
      const title = 'Go to the test, or its class';
      const alternate = { title, kind: 'source', command: { title, command: ALTERNATE, arguments: [uri] } };
      const isWanted = uri.startsWith('file:') && !params.context.only;
      return [...withoutRepeats(actions), ...(isWanted ? [alternate] : [])];
    },
  };
  for (const method of FORMATTING) {
    handlers[method] = async (params: lsp.DocumentFormattingParams, signal) => {
      const options = await findFormatting(workspace, params.textDocument.uri, params.options);
      return link.request(method, { ...params, options: { ...params.options, ...options } }, signal);
    };
  }
  const commands: Middleware['commands'] = {
    [ALTERNATE]: (uri: string) => openAlternate(ctx, fileOf(uri)),
    async 'java.action.applyRefactoringCommand'(command: string, context: lsp.CodeActionParams, details?: Details) {
      const action = await Action.begin(ctx, link, context);
      const move = MOVES[command];
      if (move) return move(action, details ?? {});
      const commandArguments = await askArguments(action, command, details);
      const params = { command, commandArguments, context, options: await findFormatting(workspace, action.uri) };
      await action.apply(await link.request<RefactorEdit | null>('java/getRefactorEdit', params), UNEXPLAINED[command]);
    },
  };
  for (const [name, generate] of Object.entries(GENERATORS))
    commands[name] = async (context: lsp.CodeActionParams) => generate(await Action.begin(ctx, link, context));
  return {
    handlers,
    commands,
    serverRequests: {
      async 'language/eventNotification'({ eventType }: { eventType: number }) {
        if (eventType !== CLASS_PATH_UPDATED) return;
        // A decompiled class may have its source now.
        ctx.ui.editor?.send('lsp.virtual_files.reload', 'jdt');
        // Its own build checks only the saved texts again.
        for (const file of documentsOf(await readBuffers(ctx)).files()) {
          if (file.endsWith('.java')) link.notify('java/validateDocument', { textDocument: { uri: uriOf(file) } });
        }
      },
      'workspace/executeClientCommand': ({ command, arguments: given }: lsp.ExecuteCommandParams) =>
        command === 'java.action.organizeImports.chooseImports' ? chooseImports(workspace, given?.[1]) : [],
    },
    // It asks before it writes code into a file.
    async configuration({ section, scopeUri }) {
      const key = /^java\.format\.(tabSize|insertSpaces)$/.exec(section ?? '')?.[1];
      return key && scopeUri ? (await findFormatting(workspace, scopeUri))[key] : undefined;
    },
  };
}

/** On a class's name the server lists each generator twice: as a quick assist, and as a source action that asks more. */
function withoutRepeats(actions: readonly lsp.CodeAction[]): lsp.CodeAction[] {
  const nameOf = ({ title }: lsp.CodeAction): string => title.replace(/\.\.\.$/, '');
  const sources = new Set(actions.filter(({ kind }) => kind?.startsWith('source')).map(nameOf));
  return actions.filter((action) => !(action.kind === 'quickassist' && sources.has(nameOf(action))));
}

type Candidate = { fullyQualifiedName: string };

/** Null makes the server change nothing. */
async function chooseImports(
  { ctx }: Workspace,
  ambiguous: { candidates: Candidate[] }[],
): Promise<Candidate[] | null> {
  const rank = ({ fullyQualifiedName: name }: Candidate): number =>
    /\b(internal|shaded|sun|impl)\b|\$/.test(name) ? 2 : name.startsWith('java.') ? 0 : 1;
  const chosen: Candidate[] = [];
  try {
    for (const { candidates } of ambiguous) {
      const choices = candidates
        .toSorted((a, b) => rank(a) - rank(b))
        .map((value) => ({ label: value.fullyQualifiedName, value }));
      const prompt = `Import ${choices[0]?.label.replace(/.*\./, '')}:`;
      chosen.push(await choose(ctx, prompt, choices, prompt));
    }
    return chosen;
  } catch (error) {
    if (error instanceof Cancelled) return null;
    throw error;
  }
}
