// A MAC over parts that arrive one at a time: a Node stream, or a firmware image read from flash.
import { checkOptions } from "../core/check.js";
import type { Bytes, Mac, MacStream, NonceMacStream } from "../core/types.js";
import { lengthOf } from "../native/secret.js";

/** A `Mac`, or a stream, such as `umac.start(nonce)`. A stream is used up, and closed. */
type Signer = Mac | MacStream | NonceMacStream;

/** Each part is used before the next is asked for, so the source may refill one buffer. */
type Parts = AsyncIterable<Bytes> | Iterable<Bytes>;

/** The part of `AbortSignal` that is used. Without the listeners, an abort is noticed at the next part. */
interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener?(type: "abort", listener: () => void): void;
  removeEventListener?(type: "abort", listener: () => void): void;
}

export interface AsyncOptions {
  /** Rejects the call with the signal's reason, even while the source is stalled, and calls its `return`. */
  readonly signal?: Signal | undefined;
}

type Stream = MacStream | NonceMacStream;
type Source = AsyncIterator<Bytes> | Iterator<Bytes>;

function iterate(parts: Parts): Source {
  const source = parts as Partial<AsyncIterable<Bytes> & Iterable<Bytes>> | undefined;
  const start: (() => Source) | undefined = source?.[Symbol.asyncIterator] ?? source?.[Symbol.iterator];
  if (!start || ArrayBuffer.isView(parts)) throw new TypeError("parts must be an iterable of byte arrays");
  return start.call(parts);
}

/** As `for await` does after an error: the source is told, and an error of its own is not the one to report. */
async function abandon(iterator: Source): Promise<void> {
  try {
    await iterator.return?.();
  } catch {
    // The first error stands.
  }
}

function streamOf(signer: Signer): Stream {
  const given = signer as Partial<Mac & MacStream> | undefined;
  const stream = given?.update ? (signer as Stream) : given?.start?.();
  if (!stream) throw new TypeError("signer must be a Mac or a MAC's stream");
  return stream;
}

/**
 * Gives the tag, or the verdict on `received`. On XS, each async function or promise executor that is running holds
 * part of a board's 10 KB C stack, so this is the only one between the caller and the source.
 */
async function consume(
  signer: Signer,
  parts: Parts,
  options: AsyncOptions | undefined,
  received?: { readonly tag: Bytes },
): Promise<Uint8Array | boolean> {
  const stream = streamOf(signer);
  let signal: Signal | undefined;
  let unfinished: Source | undefined;
  // One race with a lasting promise would keep every part alive, so each wait has a promise of its own.
  let interrupt: ((nothing: undefined) => void) | undefined;
  const onAbort = () => interrupt?.(undefined);
  try {
    if (received) lengthOf(received.tag, "tag");
    signal = checkOptions(options).signal;
    const iterator = (unfinished = iterate(parts));
    signal?.addEventListener?.("abort", onAbort);
    while (!signal?.aborted) {
      const pending = iterator.next();
      const next = await new Promise<IteratorResult<Bytes> | undefined>((resolve, reject) => {
        interrupt = resolve;
        Promise.resolve(pending).then(resolve, reject);
        // The source itself may have aborted.
        if (signal?.aborted) resolve(undefined);
      });
      if (!next || signal?.aborted) break;
      if (next.done) {
        unfinished = undefined;
        return received ? stream.verify(received.tag) : stream.finish();
      }
      stream.update(next.value);
    }
    const reason: unknown = signal?.reason ?? new Error("aborted");
    throw reason;
  } finally {
    // Not awaited: a stalled source would not answer.
    if (unfinished) void abandon(unfinished);
    stream.close();
    signal?.removeEventListener?.("abort", onAbort);
  }
}

/** The tag of all the parts, in constant memory. */
export function signAsync(signer: Signer, parts: Parts, options?: AsyncOptions): Promise<Uint8Array> {
  return consume(signer, parts, options) as Promise<Uint8Array>;
}

/** Whether `tag` is that of all the parts, in constant memory. */
export function verifyAsync(
  signer: Signer,
  parts: Parts,
  tag: Bytes,
  options?: AsyncOptions,
): Promise<boolean> {
  return consume(signer, parts, options, { tag }) as Promise<boolean>;
}
