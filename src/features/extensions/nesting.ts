// Extensions may call each other: through `command|`, through events, and by starting `oi`. This bounds all three.

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ShineError, Status } from '../../base/errors.ts';
import { socketFolder } from '../../base/process/sockets.ts';
import type { Context } from '../../core/app/context.ts';

const MAX_DEPTH = 16;

/** All the calls that come of one command of the user's. Its id reaches an extension's `oi` as SHINE_CHAIN. */
interface Chain {
  id: string;
  overflowed: boolean;
  /** The user has been told of the overflow. */
  reported?: boolean;
}

let chains = 0;

declare module '../../core/app/context.ts' {
  interface Origin {
    /** Set while an extension is the one that gives the command. */
    nesting?: { file: string; depth: number; chain: Chain };
  }
}

/** How many extensions stand between the user and this command. */
export const depthOf = (ctx: Context): number => ctx.nesting?.depth ?? (Number(process.env.SHINE_DEPTH) || 0);

/** An extension may read all that its `oi` prints as the answer, so notices about other extensions stay out of it. */
export const isNested = (ctx: Context): boolean => depthOf(ctx) > 0;

/** The context for what an extension asks for. Once a chain has hit the limit, nothing more starts in it. */
export function nestedContext(ctx: Context, file: string): Context {
  const chain = ctx.nesting?.chain ?? findChain(ctx);
  const depth = depthOf(ctx) + 1;
  if (depth > MAX_DEPTH && !chain.overflowed) {
    chain.overflowed = true;
    if (chain.id === process.env.SHINE_CHAIN) writeFileSync(overflowMark(chain.id), '');
  }
  if (chain.overflowed) {
    const message = `${file}: scripts call each other past the depth limit of ${MAX_DEPTH}. To reach an overridden command, print command-original|`;
    throw new ShineError('too-deep', message, Status.failed);
  }
  return { ...ctx, nesting: { file, depth, chain } };
}

function findChain(ctx: Context): Chain {
  const id = ctx.ui.resident ? undefined : process.env.SHINE_CHAIN;
  if (id && /^[\d-]+$/.test(id)) return { id, overflowed: existsSync(overflowMark(id)) };
  return { id: `${process.pid}-${Date.now()}-${chains++}`, overflowed: false };
}

/** Tells the chain's other processes. Without it, a script that starts `oi` twice would run 65,535 times. */
const overflowMark = (id: string): string => join(socketFolder(), `too-deep-${id}`);
