// A file as a writer gives it, before it is saved or sent.

export interface OutputFile {
  name: string;
  content: string | Uint8Array;
  /** Of the sheet in it, where that names one. */
  material?: string;
}
