// A MAC over parts that arrive one at a time: a Node stream, or a firmware image read from flash.
import { checkOptions } from "../core/check.js";
import type { Bytes, Mac, MacStream, NonceMacStream } from "../core/types.js";
import { lengthOf } from "../native/secret.js";

/** A `Mac`, or a stream, such as `umac.start(nonce)`. A stream is used up, and closed. */
export type Signer = Mac | MacStream | NonceMacStream;

/** Each part is used before the next is asked for, so the source may refill one buffer. */
export type Parts = AsyncIterable<Bytes> | Iterable<Bytes>;

/** The part of `AbortSignal` that is used. Without the listeners, an abort is noticed at the next part. */
export interface Signal {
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

async function feed(stream: Stream, parts: Parts, signal: Signal | undefined): Promise<void> {
  const iterator = iterate(parts);
  // One race with a lasting promise would keep every part alive, so each wait has a promise of its own.
  let interrupt: (() => void) | undefined;
  const onAbort = () => interrupt?.();
  signal?.addEventListener?.("abort", onAbort);
  try {
    while (!signal?.aborted) {
      const next = await new Promise<IteratorResult<Bytes> | undefined>((resolve, reject) => {
        interrupt = () => {
          resolve(undefined);
        };
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
      if (!next || signal?.aborted) break;
      if (next.done) return;
      stream.update(next.value);
    }
    const reason: unknown = signal?.reason ?? new Error("aborted");
    throw reason;
  } catch (error) {
    // Not awaited: a stalled source would not answer.
    void abandon(iterator);
    throw error;
  } finally {
    signal?.removeEventListener?.("abort", onAbort);
  }
}

async function consume<Result>(
  signer: Signer,
  parts: Parts,
  options: AsyncOptions | undefined,
  end: (stream: Stream) => Result,
): Promise<Result> {
  const given = signer as Partial<Mac & MacStream> | undefined;
  const stream = given?.update ? (signer as Stream) : given?.start?.();
  if (!stream) throw new TypeError("signer must be a Mac or a MAC's stream");
  try {
    await feed(stream, parts, checkOptions(options).signal);
    return end(stream);
  } finally {
    stream.close();
  }
}

/** The tag of all the parts, in constant memory. */
export function signAsync(signer: Signer, parts: Parts, options?: AsyncOptions): Promise<Uint8Array> {
  return consume(signer, parts, options, (stream) => stream.finish());
}

/** Whether `tag` is that of all the parts, in constant memory. */
export async function verifyAsync(
  signer: Signer,
  parts: Parts,
  tag: Bytes,
  options?: AsyncOptions,
): Promise<boolean> {
  lengthOf(tag, "tag");
  return consume(signer, parts, options, (stream) => stream.verify(tag));
}
