/** A format that can be written. */
export type Target =
  | "json"
  | "jsonc"
  | "json5"
  | "yaml"
  | "toml"
  | "moon"
  | "corn"
  | "corn-next"
  | "mconf"
  | "ucl"
  | "confl"
  | "nats"
  | "sconf";

/** A format that can be read. */
export type Format = Target | "moon-legacy";

/** What `parse` gives. An integer that a number cannot hold exactly is a bigint. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

export interface ReadOptions {
  /** The format. Without it, a well-known `name` or its extension decides, and then the content. */
  from?: Format;
  /** The text's file name, for errors and for finding imports beside it. */
  name?: string;
  /** The environment that the text sees. It is empty unless given. */
  env?: Record<string, string | undefined>;
  /** Variables that the text may refer to, such as UCL's `$CONFDIR`. */
  vars?: Record<string, string>;
  /** The files that can be imported, by path. No real file is ever read. */
  files?: Record<string, string>;
  /** Join UCL's repeated named sections into one map. */
  mergeSections?: boolean;
  /** Which of a YAML text's several documents to read, counted from 0, or all of them as a list. */
  document?: number | "all";
  /** Also give notice of likely mistakes, and of what the language's own parser reads differently. */
  strict?: boolean;
  /** The rules whose findings `check` reports as errors. `warnings` stands for every warning. */
  deny?: string[];
  /** The rules to silence. An error cannot be silenced. */
  ignore?: string[];
}

export interface NoticeOptions {
  /** Hears of what did not stop the work: a skipped include, a lossy change, an inlined variable. */
  onNotice?: (notice: Report) => void;
}

export interface WriteOptions extends NoticeOptions {
  /** Use one line where the format can. */
  compact?: boolean;
  /** Sort every map by key. */
  sortKeys?: boolean;
  /** Change or drop what the format cannot hold, rather than throw. */
  lossy?: boolean;
  /** Turn every duration into this plain value. */
  durations?: "nanos" | "seconds" | "text";
  /** Whether comments are carried over. They are unless this is false. */
  comments?: boolean;
  /** Leave out every entry and item that is null. */
  dropNulls?: boolean;
  /** In UCL, let the program that reads the file expand every `$NAME` in a string. */
  liveVariables?: boolean;
  /** In UCL, write a list of maps as a repeated key. */
  repeatKeys?: boolean;
}

export interface FormatOptions extends NoticeOptions {
  /** One level of indentation: a number of spaces, or a string such as `"\t"`. By default, the text's own. */
  indent?: number | string;
}

/** A stretch of a string exactly as it was passed, in UTF-16 units: `text.slice(start, end)`. */
export interface Span {
  start: number;
  end: number;
}

/** A stretch that gets a colour. It may span lines. */
export interface Token extends Span {
  kind: "key" | "string" | "number" | "keyword" | "variable" | "tag" | "operator" | "comment";
}

/** An error or a notice. Its span is in the text that `file` names, and may be empty. */
export interface Report extends Partial<Span> {
  severity?: "error" | "warning" | "hint";
  /** The sort of thing, such as `syntax`, `evaluation`, `ambiguous`, `unwritable` or `lossy`. */
  kind: string;
  /** The stable name of its rule, such as `undefined-variable`. */
  rule?: string;
  /** Its rule's level. A `difference` is what the language's own parser reads otherwise. */
  level?: "error" | "difference" | "warning" | "hint";
  message: string;
  hint?: string;
  /** The `name` option, which is `input` unless given, or the path of an imported file. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1, in code points. */
  column?: number;
  /** The key path of the value concerned, such as `db/port`. */
  path?: string;
  /** The text that follows the hint, and the stretch of `file` that it replaces. */
  fix?: Span & { text: string };
}

/** What bad input throws. An argument of the wrong type throws a `TypeError`. */
export interface ConfxError extends Error, Report {
  name: "ConfxError";
  /** This error and any found with it. */
  errors: Report[];
}

/** The value of `text`. */
export function parse(text: string, options?: ReadOptions & NoticeOptions): Value;

/** `value` in the format `to`. It may also hold `Date`s and `Map`s. */
export function stringify(value: unknown, to: Target, options?: WriteOptions): string;

/** The value of `text` in the format `to`, keeping its comments, its order and the types that JavaScript lacks. */
export function convert(text: string, to: Target, options?: ReadOptions & WriteOptions): string;

/**
 * `text` as a person would have written it in the format `to`: with its variables, its look-ups in
 * the environment, its comments and its blank lines. No value from `env` is ever written.
 */
export function translate(text: string, to: Target, options?: ReadOptions & WriteOptions): string;

/**
 * `text` in its language's style. Only white space and separators change. It throws on a syntax
 * error. YAML and TOML are left as they are, with a notice.
 */
export function format(text: string, options?: ReadOptions & FormatOptions): string;

/** Every independent error of `text`, or its notices if it has no error. Bad input does not throw. */
export function check(text: string, options?: ReadOptions): Report[];

/**
 * The likeliest format of `text`, and its tokens in order. Bad input does not throw: what is around
 * a mistake is still coloured, and a text whose format cannot be told has no tokens.
 */
export function highlight(text: string, options?: ReadOptions): { format?: Format; tokens: Token[] };

/** The format that `text` is read in. It throws if `check` finds an error. */
export function detect(text: string, options?: ReadOptions): Format;

/** The names of all formats. */
export function formats(): Format[];
