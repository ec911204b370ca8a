// What the process's exit status means.

export const EXIT = { done: 0, failed: 1, badInput: 2, someUnplaced: 3 } as const;
