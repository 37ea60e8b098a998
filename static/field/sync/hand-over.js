// Giving a file to the user. In an iPad's home-screen app a download may save nothing.

/** @typedef {"given" | "cancelled" | "expired"} Outcome "expired": sharing needs a fresh tap. */

const KEEP_ADDRESS_MS = 600_000;
const REFUSALS = { AbortError: "cancelled", NotAllowedError: "expired" };

/** Only Apple's browsers have `standalone`. */
const isHomeScreenApp = () => "standalone" in navigator && navigator.standalone;

/** @type {(file: File) => Promise<Outcome>} */
export async function handOver(file) {
  // With a title or a text too, "Save to Files" would save those as a second file.
  const shared = { files: [file] };
  if (!isHomeScreenApp() || !navigator.canShare?.(shared)) return download(file);
  return navigator.share(shared).then(
    () => "given",
    (error) => REFUSALS[error.name] ?? Promise.reject(error),
  );
}

/** @type {(file: File) => Outcome} */
function download(file) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: file.name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_ADDRESS_MS);
  return "given";
}
