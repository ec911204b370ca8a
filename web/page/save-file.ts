// Hands a file to the browser, as a download.

/** The browser reads the file after the click has returned. */
const KEEP_MILLISECONDS = 60_000;

export function saveFile(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}
