import { setTimeout as sleep } from 'node:timers/promises';
import type { RpcChannel } from '../../../base/process/rpc.ts';
import type { Motion } from '../../../features/debug/language-api.ts';

export interface EvalFrame {
  id: number;
  name: string;
  source: string | null;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  artificial: boolean;
}

/** The expression that a thread is at, and how many calls deep. */
export type Place = EvalFrame & { depth: number };

const FIRST_POLL_MS = 2;
const LAST_POLL_MS = 100;
/** The polls after which a thread that has not moved is told again. */
const REMINDERS = [6, 12];

export const onSameLine = (a: Place, b: Place): boolean =>
  a.depth === b.depth && a.source === b.source && a.line === b.line;

const isBefore = (line: number, column: number, otherLine: number, otherColumn: number): boolean =>
  line < otherLine || (line === otherLine && column < otherColumn);

const encloses = (outer: Place, inner: Place): boolean =>
  outer.source === inner.source &&
  !isBefore(inner.line, inner.column, outer.line, outer.column) &&
  !isBefore(outer.endLine, outer.endColumn, inner.endLine, inner.endColumn);

const isSamePlace = (a: Place, b: Place): boolean => a.depth === b.depth && encloses(a, b) && encloses(b, a);

/** Holds once a thread has left a place, or after so many polls. */
const hasMoved =
  (from: Place, patience: number) =>
  (now: Place, polls: number): boolean =>
    !isSamePlace(from, now) || polls > patience;

const isPast = (from: Place) => (now: Place) =>
  now.depth < from.depth || (now.depth === from.depth && !encloses(from, now));

export async function readPlace(connection: RpcChannel, threadId: number): Promise<Place | undefined> {
  const frames = await connection.request<EvalFrame[]>('stackTrace', { threadId });
  return frames[0] && { ...frames[0], depth: frames.length };
}

/**
 * Moves a thread by lines of the project's own code. Haxe moves by expressions of any code, takes a whole loop for one
 * of them, and sends no event when a step ends. So the stack is polled until it shows where Haxe must have halted.
 */
export class Stepper {
  private cancelled = false;

  constructor(
    private readonly connection: RpcChannel,
    readonly threadId: number,
    private readonly isOwn: (file: string | null) => boolean,
  ) {}

  /** Something else has stopped the thread. */
  cancel(): void {
    this.cancelled = true;
  }

  /** Gives whether it ended by itself with the thread halted, which `continue` never does. */
  async move(motion: Motion, start: Place, from: Place): Promise<boolean> {
    if (motion === 'continue') {
      await this.send('continue', from, hasMoved(from, Math.max(...REMINDERS)));
      return false;
    }
    // Haxe's own stepOut runs to the program's end when the caller has nothing left to do, so it is not used.
    const deepest = { next: start.depth, stepIn: Number.POSITIVE_INFINITY, stepOut: start.depth - 1 }[motion];
    const isWanted = (place: Place): boolean => place.depth <= deepest && this.isOwn(place.source);
    let place: Place | undefined = from;
    do {
      const enters: boolean = isWanted(place) && (motion === 'stepIn' || place.endLine > place.line);
      // Nested expressions can share one position, so a step that shows no change may still be done.
      place = await (enters ? this.send('stepIn', place, hasMoved(place, 3)) : this.send('next', place, isPast(place)));
    } while (place && (!isWanted(place) || onSameLine(start, place)));
    return place !== undefined;
  }

  /** Lets the thread begin its present expression, and waits until it is cancelled or has got any further. */
  async nudge(from: Place): Promise<void> {
    await this.send('stepIn', from, hasMoved(from, Math.max(...REMINDERS)));
  }

  private async send(method: Motion, from: Place, isDone: (now: Place, polls: number) => boolean) {
    const { connection, threadId } = this;
    await connection.request(method, { threadId });
    for (let polls = 1; ; polls++) {
      await sleep(Math.min(FIRST_POLL_MS * 2 ** (polls - 1), LAST_POLL_MS));
      const now = this.cancelled ? undefined : await readPlace(connection, threadId);
      if (this.cancelled) return undefined;
      if (now && isDone(now, polls)) return now;
      // Haxe reports a breakpoint before it halts, and forgets a command that comes in between.
      if (now && isSamePlace(from, now) && REMINDERS.includes(polls)) await connection.request(method, { threadId });
    }
  }
}
