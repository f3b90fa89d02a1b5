export interface Range {
  offset: number;
  length: number;
}

/** A range of a file, with its bytes. */
export interface Chunk {
  offset: number;
  bytes: Uint8Array;
}

export function endOf(range: Range): number {
  return range.offset + range.length;
}

/** The bytes of a range, if one chunk has them all. */
export function findBytes(chunks: Chunk[], range: Range): Uint8Array | undefined {
  const chunk = chunks.find(
    ({offset, bytes}) => offset <= range.offset && endOf(range) <= offset + bytes.length,
  );
  return chunk?.bytes.subarray(range.offset - chunk.offset, endOf(range) - chunk.offset);
}
