/** Whether a value is a JSON object or a Lua table with names. A valibot object would take an array too. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
