// The failures that users are told of in a sentence, without a stack trace.

/** The input or the options are at fault. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The input was fine, but no valid result could be had. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
}

/** Users' text on one line, with nothing that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function quoted(text: string): string {
  return `"${printable(text.length > 80 ? `${text.slice(0, 80)}…` : text)}"`;
}

/** Runs `work`, and puts `place` before the message of any input error from it. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${printable(place)}: ${error.message}`) : error;
  }
}
