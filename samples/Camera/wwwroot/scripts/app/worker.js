// Runs .NET off the page's thread, so that the controls answer while a style is prepared. painter.js is its other end.

/**
 * @typedef {object} Exports Painter.cs
 * @property {(length: number) => { set(bytes: Uint8Array): void, copyTo(bytes: Uint8Array): void, dispose(): void }} Pixels
 * @property {(width: number, height: number) => number} Paint
 * @property {(mode: string) => void} UseMode
 * @property {(file: Uint8Array) => void} UseStyleFile
 * @property {(pixels: Uint8Array, width: number, height: number, landmarks: string | null) => void} UsePainting
 */

/** @typedef {{ picture: ImageData } | { mode: string } | { file: ArrayBuffer } | { painting: ImageData, landmarks: string | null }} Call */

/** @returns {Promise<Exports>} */
async function load() {
  const { dotnet } = await import(new URL('../../_framework/dotnet.js', import.meta.url).href);
  const runtime = await dotnet.create();
  return (await runtime.getAssemblyExports('Likewise.Camera')).Likewise.Camera.Painter;
}

/** @param {Exports} painter @param {ImageData} picture */
function paint(painter, { width, height, data }) {
  const bytes = new Uint8Array(data.buffer), memory = painter.Pixels(bytes.length);
  try {
    memory.set(bytes);
    const faces = painter.Paint(width, height);
    memory.copyTo(bytes);
    return faces;
  } finally {
    memory.dispose();
  }
}

/** @param {Exports} painter @param {Call} call */
function answer(painter, call) {
  if ('picture' in call) {
    return postMessage({ picture: call.picture, faces: paint(painter, call.picture) }, { transfer: [call.picture.data.buffer] });
  }
  if ('mode' in call) painter.UseMode(call.mode);
  else if ('file' in call) painter.UseStyleFile(new Uint8Array(call.file));
  else painter.UsePainting(new Uint8Array(call.painting.data.buffer), call.painting.width, call.painting.height, call.landmarks);
  postMessage({});
}

const loaded = load();

// With `onmessage` set, .NET would take this worker for one of its own threads.
addEventListener('message', async ({ data }) => {
  try {
    answer(await loaded, data);
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});
