/** A delay that a setting gave, as a timer can take it. Node fires a longer one at once. */
export const timerDelay = (milliseconds: number): number => Math.min(Math.ceil(milliseconds), 2 ** 31 - 1);
