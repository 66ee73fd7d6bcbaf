const MIB = 1024 * 1024;

/** The largest input file that is read, in bytes. */
export const MAX_FILE_SIZE = 64 * MIB;

/** The deepest nesting of JSON values, XML elements, folders and dotted names. */
export const MAX_NESTING = 200;

/** Describes a size for a message, such as `64 MiB`. */
export function describeSize(bytes: number): string {
  return bytes < MIB
    ? `${bytes} bytes`
    : `${Math.ceil(bytes / MIB * 10) / 10} MiB`;
}
