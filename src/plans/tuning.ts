// How a plan shares out its time and work. A share is of the whole time.

export const TUNING = {
  /** Tightening loose markers gains more than further drafts do. Sheets, and markers without waste, have nothing to tighten. */
  loose: { drafts: 4, idleDrafts: 1, draftsUntil: 0.45, searchShare: 0.04, roundShare: 0.15 },
  tight: { drafts: 10, idleDrafts: 4, draftsUntil: 0.75, searchShare: 0.1, roundShare: 0.06 },
  /** While no draft has become a plan. */
  mostDrafts: 12,
  /** Steps of the search for ratios, for each draft. */
  countedWork: 6e6,
  timedWork: 1e8,
  /** Nothing is nested meanwhile, and Ctrl-C waits. */
  mostSearchSeconds: 2,
  solverShare: 0.02,
  nodes: 50,
  /** The first round's share. A round takes longer than its share if it has many markers. */
  trialShare: 0.06,
  threadSecondsPerMarker: 1,
  /** Of `--generations`, for a trial nest. */
  trialGenerations: 0.25,
  /** Kept for the final check and the files. */
  finishing: { share: 0.03, mostSeconds: 1 },
} as const;
