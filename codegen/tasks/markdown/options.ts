/** What a download may take. */
export interface RemoteIncludeOptions {
  /** Seconds for the whole download. Default: 10. */
  readonly timeout?: number;
  /** Bytes, once decompressed. Default: 1 MiB. */
  readonly maxSize?: number;
}

/** Where Markdown includes start, and what they may reach. */
export interface IncludeSourceOptions {
  /** The folder at which the paths in the options start. Default: the current one. */
  readonly cwd?: string;
  /** Enables http(s) sources. Default: `false`. */
  readonly remote?: boolean | RemoteIncludeOptions;
  /** Allows files outside the repository. Default: `false`. */
  readonly allowOutside?: boolean;
}
