// The API's shapes, as far as the studio reads them. openapi/likewise.json has the rest.

interface Method { name: string; summary: string; inputs: Input[]; options: Option[]; rules: Rule[] }

interface Rule {
  effect: 'idle' | 'barred' | 'required' | 'paired';
  fields: string[];
  when: { field: string; values: string[]; not: boolean }[];
  reason: string;
  choices?: string[] | null;
  with?: string | null;
}

interface Input { name: string; description: string; kinds: string[]; required: boolean; repeats: boolean; partOfStyle: boolean }

interface Option {
  name: string;
  description: string;
  type: 'boolean' | 'integer' | 'number' | 'choice' | 'text';
  repeats: boolean;
  default: string | number | boolean | null;
  minimum: number | null;
  maximum: number | null;
  choices: string[] | null;
  maxLength: number | null;
}

interface Job {
  id: string;
  method: string;
  status: 'queued' | 'running' | 'succeeded' | 'failed' | 'canceled';
  queuePosition: number | null;
  progress: number;
  frames: { done: number; total: number } | null;
  secondsLeft: number | null;
  options: Record<string, unknown>;
  styleId: string | null;
  outputs: Output[];
  error: Note | null;
  warnings: (Note & { code: string })[];
  metadata: { studio?: Partial<Recipe> & { preview?: boolean } } | null;
  createdAt: string;
  expiresAt: string | null;
  pinned: boolean;
}

interface JobInputs { files: { field: string; fileName: string; url: string }[]; values: { field: string; text: string }[] }

interface Output { name: string; fileName: string; contentType: string; url: string }

interface StoredStyle {
  id: string;
  name: string | null;
  method: string;
  files: { field: string; fileName: string; url: string }[];
  options: Record<string, unknown>;
}

type FileKind = 'still' | 'animation' | 'video' | 'zip' | 'other';

interface Upload { id: string; fileName: string; kind: FileKind }

interface ClipDescription {
  frames: number;
  width: number;
  height: number;
  seconds: number;
  hasAlpha: boolean;
  hasSound: boolean;
  times: number[];
  names: string[] | null;
}

interface Confidence { nextKeys: { frame: number }[]; frames: { frame: number; error: number | null }[] }

interface Page<T> { items: T[]; nextCursor: string | null }

// The studio's own.

/** A warning, an error or something missing, and the field that it concerns. */
interface Note { message: string; field?: string | null }

type Field = [name: string, value: string | File];

/** What a kept job carries in its metadata, so that its link can restore it. */
interface Recipe {
  /** The options that the user set, as against those that a screen adds. */
  given: string[];
  /** Uploads by field, in a job from before the service kept inputs. */
  files?: Record<string, string[]>;
  /** Settings that the API does not know, such as the colour of a word's ground. */
  extras: Record<string, string>;
  title: string;
}

/** A job that a draft was kept as: the draft's signature then, and the id of its target. */
interface KnownJob { id: string; signature: string; target: string; isStretch: boolean; hasSucceeded: boolean }

/** A job with addresses for its outputs that need no key. */
interface Result { job: Job; outputs: Output[]; isKept: boolean }

/** What the stage can show. */
type Shown = HTMLImageElement | HTMLVideoElement | SVGSVGElement | import('./stage/flipbook.js').Flipbook;

/** A part of a screen that shows a draft. */
interface Control { element: HTMLElement; sync(): void }

/** Replaces what the API says of a field, where a screen has better words. */
interface Wording { label?: string; hint?: string; choices?: Record<string, string>; hasSlider?: boolean }

type Point = [x: number, y: number];

/** A frame that has a key, or should have. */
interface Advice { frame: number; kind: 'key' | 'suggested' | 'weak'; words: string }
