/** Whether a window can be drawn and typed in. A pseudo-terminal that was never given a size reports none. */
export function hasScreen(): boolean {
  const { stdin, stderr, env } = process;
  return Boolean(stdin.isTTY && stderr.isTTY && stderr.columns && stderr.rows) && env.TERM !== 'dumb';
}
