import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { RpcChannel } from '../../../base/process/rpc.ts';
import { Handles } from '../../../features/debug/handles.ts';
import type { Value } from '../../../features/debug/language-api.ts';

interface EvalValue {
  id: number;
  name: string;
  type: string;
  value: string;
  numChildren: number;
  generated?: boolean;
}

/** The compiler splits a local array or object into variables such as `point_x`. Its other ones are of no interest. */
const isShown = ({ generated, name }: EvalValue): boolean => !generated || /^[A-Za-z]\w*_\w/.test(name);

/** Shows the interpreter's values as variables. */
export class Values {
  /** Haxe's ids of the scopes, or of the one value, that a reference lists. */
  private readonly listings = new Handles<number[]>();

  constructor(private readonly connection: RpcChannel) {}

  clear(): void {
    this.listings.clear();
  }

  /** Haxe has a scope for each block. Those of one name are shown as one. */
  async scopes(frameId: number): Promise<Dap.Scope[]> {
    const scopes = await this.connection.request<{ id: number; name: string }[]>('getScopes', { frameId });
    return [...new Set(scopes.map(({ name }) => name))].map((name) => {
      const ids = scopes.flatMap((scope) => (scope.name === name ? scope.id : []));
      return { name, variablesReference: this.listings.add(ids), expensive: false };
    });
  }

  async variables(reference: number): Promise<Dap.Variable[]> {
    const found = new Map<string, EvalValue>();
    for (const id of this.listings.get(reference)) {
      for (const value of await this.connection.request<EvalValue[]>('getVariables', { id })) {
        if (isShown(value) && !found.has(value.name)) found.set(value.name, value);
      }
    }
    return [...found].map(([name, value]) => ({ name, ...this.show(value) }));
  }

  async evaluate(expr: string, frameId: number): Promise<Value> {
    return this.show(await this.connection.request<EvalValue>('evaluate', { expr, frameId }));
  }

  private show({ id, type, value, numChildren }: EvalValue): Value {
    return { type, value, variablesReference: id && numChildren ? this.listings.add([id]) : 0 };
  }
}
