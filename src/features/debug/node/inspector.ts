import type { Socket } from 'node:net';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { log } from '../../../base/log.ts';
import { lineChannel } from '../../../base/process/rpc.ts';
import { programEnded, refusal } from '../errors.ts';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;

/** A channel that speaks the Chrome DevTools Protocol. */
export interface Inspector {
  request<M extends keyof Commands>(
    method: M,
    ...params: Commands[M]['paramsType']
  ): Promise<Commands[M]['returnType']>;
  on<E extends keyof Events>(event: E, listener: (params: Events[E][0]) => void): void;
}

/** The other end of the socket is `../resources/inspector-bridge.cjs`. */
export function inspectorOn(socket: Socket): Inspector {
  const channel = lineChannel(socket, socket, { toError: refusal, onStray: log, onDamage: () => socket.destroy() });
  socket.on('close', () => channel.close(programEnded()));
  return channel as Inspector;
}
