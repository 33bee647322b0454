/** A format that can be written. */
export type Target =
  | "json"
  | "yaml"
  | "toml"
  | "moon"
  | "corn"
  | "corn-next"
  | "mconf"
  | "ucl"
  | "confl"
  | "sconf";

/** A format that can be read. */
export type Format = Target | "moon-legacy";

/** What `parse` gives. An integer that a number cannot hold exactly is a bigint. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

export interface ReadOptions {
  /** The format. Without it, the extension of `name` decides, and then the content. */
  from?: Format;
  /** The text's file name, for errors and for finding imports beside it. */
  name?: string;
  /** The environment that the text sees. It is empty unless given. */
  env?: Record<string, string | undefined>;
  /** Variables, as the command's `--var` supplies them. */
  vars?: Record<string, string>;
  /** The files that can be imported, by path. No real file is ever read. */
  files?: Record<string, string>;
  /** Join UCL's repeated named sections into one map. */
  mergeSections?: boolean;
}

export interface WriteOptions {
  /** Use one line where the format can. */
  compact?: boolean;
  /** Sort every map by key. */
  sortKeys?: boolean;
  /** Change or drop what the format cannot hold, rather than throw. */
  lossy?: boolean;
  /** Turn every duration into this plain value. */
  durations?: "nanos" | "seconds" | "text";
  /** Whether `convert` carries comments over. It does unless this is false. */
  comments?: boolean;
  /** Hears of each lossy change, and each spelling that the format's own parser reads differently. */
  onNotice?: (notice: Report) => void;
}

/** An error or a notice. */
export interface Report {
  /** The sort of thing, such as `syntax`, `evaluation`, `ambiguous`, `unwritable` or `lossy`. */
  kind: string;
  message: string;
  hint?: string;
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1, in code points. */
  column?: number;
  /** The key path of the value concerned, such as `db/port`. */
  path?: string;
}

/** What bad input throws. An argument of the wrong type throws a `TypeError`. */
export interface ConfxError extends Error, Report {
  name: "ConfxError";
  /** This error and any found with it. */
  errors: Report[];
}

/** The value of `text`. */
export function parse(text: string, options?: ReadOptions): Value;

/** `value` in the format `to`. It may also hold `Date`s and `Map`s. */
export function stringify(value: unknown, to: Target, options?: WriteOptions): string;

/** `text` in the format `to`, keeping its comments, its order and the types that JavaScript lacks. */
export function convert(text: string, to: Target, options?: ReadOptions & WriteOptions): string;

/** The format that `text` is read in. It throws as `parse` does. */
export function detect(text: string, options?: ReadOptions): Format;

/** The names of all formats. */
export function formats(): Format[];
