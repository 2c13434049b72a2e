import { connect, type Socket } from 'node:net';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol.js';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { log } from '../../base/log.ts';
import { Calls } from './errors.ts';

/** The client's end of the debug protocol. It emits each event under its name, and `close`. */
export class Client extends ProtocolServer {
  private readonly calls = new Calls();
  private readonly socket: Socket;

  constructor(path: string) {
    super();
    this.socket = connect(path);
    this.on('error', ({ body }) => log(body)).on('close', () => this.calls.close());
    this.start(this.socket, this.socket);
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  request<T extends Dap.Response>(command: string, args: object = {}): Promise<T['body']> {
    return this.calls.make((seq) => {
      const text = JSON.stringify({ seq, type: 'request', command, arguments: args });
      this.socket.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    });
  }

  override handleMessage(message: Dap.ProtocolMessage): void {
    if (message.type === 'event') {
      const { event, body } = message as Dap.Event;
      this.emit(event, body);
      return;
    }
    const { request_seq: id, success, body, message: text = '' } = message as Dap.Response;
    this.calls.settle(success ? { id, result: body } : { id, error: { message: text } });
  }
}
