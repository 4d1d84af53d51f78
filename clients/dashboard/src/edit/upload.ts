import { editor } from "../api/client";

/** The most that the server takes at once. As base64, it stays within a request's 1 MiB. */
const PIECE_BYTES = 512 * 1024;

async function base64(piece: Blob): Promise<string> {
  const bytes = new Uint8Array(await piece.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Gives the name by which a scene can use the file. */
export async function upload(file: File, onProgress: (share: number) => void): Promise<string> {
  let id = "";
  for (let from = 0; ; from += PIECE_BYTES) {
    onProgress(from / Math.max(1, file.size));
    const last = from + PIECE_BYTES >= file.size;
    const data = await base64(file.slice(from, from + PIECE_BYTES));
    const reply = await editor.UploadFile({ ...(id ? { id } : { name: file.name }), data, last });
    if (last) return reply.name;
    id = reply.id;
  }
}
