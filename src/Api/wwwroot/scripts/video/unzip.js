const endMark = 0x06054b50, stored = 0, deflated = 8;

// The end record has 22 bytes, and a comment may follow it.
const longestEnd = 22 + 0xffff;

/** The files in a zip of painted keys, so that each can have its own place on the timeline. @param {File} zip */
export async function unzip(zip) {
  /** @param {number} start @param {number} [end] */
  const read = async (start, end) => new DataView(await zip.slice(start, end).arrayBuffer());
  const tail = await read(-longestEnd);
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== endMark) end--;
  if (end < 0) throw new Error(`${zip.name} is not a whole zip.`);

  const start = tail.getUint32(end + 16, true);
  const index = await read(start, start + tail.getUint32(end + 12, true));
  const files = [];
  for (let at = 0; at < index.byteLength;) {
    const [isLocked, method, size] = [index.getUint16(at + 8, true) & 1, index.getUint16(at + 10, true), index.getUint32(at + 20, true)];
    const [nameLength, offset] = [index.getUint16(at + 28, true), index.getUint32(at + 42, true)];
    const path = new TextDecoder().decode(new Uint8Array(index.buffer, at + 46, nameLength));
    at += 46 + nameLength + index.getUint16(at + 30, true) + index.getUint16(at + 32, true);
    if (/[/\\]$|(^|[/\\])(\.|__MACOSX|thumbs\.db|desktop\.ini)/i.test(path)) continue;
    if (isLocked || (method !== stored && method !== deflated)) throw new Error(`${zip.name} cannot be opened here. Unpack it first.`);

    const header = await read(offset, offset + 30);
    const first = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    const packed = zip.slice(first, first + size);
    const content = method === stored ? packed : packed.stream().pipeThrough(new DecompressionStream('deflate-raw'));
    files.push(new File([await new Response(content).blob()], path.replace(/^.*[/\\]/, '')));
  }
  return files.sort((one, other) => one.name.localeCompare(other.name, 'en', { numeric: true }));
}
