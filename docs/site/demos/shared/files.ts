// Files from a drop or from a button, and files to save.
import { byId } from "./dom.js";
import { showError } from "./status.js";

export interface GivenFile {
  /** The name, after those of any dropped folders that hold it. */
  readonly path: string;
  readonly content: Blob;
}

async function filesBelow(entry: FileSystemEntry): Promise<GivenFile[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: GivenFile[] = [];
  for (;;) {
    // A folder is listed in batches, of which the last is empty.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) if (!child.name.startsWith(".")) found.push(...(await filesBelow(child)));
  }
}

async function filesOf(item: DataTransferItem): Promise<GivenFile[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return filesBelow(entry);
  const content = item.getAsFile();
  return content ? [{ path: content.name, content }] : [];
}

/** Takes files and folders that are dropped anywhere on the page. */
export function onDrop(open: (files: GivenFile[]) => void): void {
  const curtain = byId("drop");
  addEventListener("dragover", (event) => {
    event.preventDefault();
    curtain.hidden = !event.dataTransfer?.types.includes("Files");
  });
  curtain.addEventListener("dragleave", () => {
    curtain.hidden = true;
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    curtain.hidden = true;
    Promise.all(Array.from(event.dataTransfer?.items ?? [], filesOf)).then((lists) => {
      const files = lists.flat();
      if (files.length > 0) open(files);
      else showError("That held no file.");
    }, showError);
  });
}

/** Takes the files that are chosen with a file input. */
export function onPick(id: string, open: (files: GivenFile[]) => void): void {
  const input = byId<HTMLInputElement>(id);
  input.addEventListener("change", () => {
    const files = Array.from(input.files ?? [], (content) => ({
      path: content.webkitRelativePath || content.name,
      content,
    }));
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    input.value = "";
    if (files.length > 0) open(files);
  });
}

/** Hands a file to the browser's downloads. */
export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The download has taken hold of the content long before.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A file's name without its folders and its extension. */
export const stemOf = (path: string): string => path.replace(/^.*\//, "").replace(/(?<=.)\.[^.]*$/, "");
