import type { Hardware } from "./cost-model.js";
import type { Recording } from "./recording.js";
import { Replay } from "./replay.js";
import type { Resource } from "./simulation.js";
import type { Usage } from "./usage.js";

export interface Bottleneck {
  readonly resource: string;
  /** The fraction of the run for which it is busy. */
  readonly busy: number;
  /** What takes the most of that, and its fraction of the run. */
  readonly cause: string;
  readonly causeBusy: number;
}

export interface Prediction extends Usage {
  readonly bottleneck: Bottleneck;
}

const greatest = <Item>(items: readonly Item[], sizeOf: (item: Item) => number): Item =>
  items.reduce((best, item) => (sizeOf(item) > sizeOf(best) ? item : best));

/** The resource that is busy for the longest. A run cannot be shorter than that, whatever else is mended. */
function findBottleneck({ model, workers, seconds }: Replay): Bottleneck {
  const kinds: Record<string, readonly Resource[]> = {
    "the busiest worker": workers.map(({ thread }) => thread),
    "the orchestrator": [model.orchestrator.mainThread],
    "the orchestrator's network link": [model.orchestrator.link],
    "a worker's main thread": workers.map(({ mainThread }) => mainThread),
    "a worker's network link": workers.map(({ link }) => link),
    "the store": [model.store],
    "the queues' Redis": [model.queues],
    "the shared cores": [model.cores],
  };
  const named = Object.entries(kinds).flatMap(([name, all]) => all.map((resource) => ({ name, resource })));
  const { name, resource } = greatest(named, (one) => one.resource.busySeconds);
  const [cause, work] = greatest([["nothing", 0] as const, ...resource.work], ([, own]) => own);
  const whole = Math.max(seconds, Number.MIN_VALUE);
  return {
    resource: name,
    busy: resource.busySeconds / whole,
    cause,
    causeBusy: work / resource.capacity / whole,
  };
}

/** How a recorded run would go on a cluster. The tasks take as long as they did. */
export function predict(recording: Recording, hardware: Hardware): Prediction {
  const replay = new Replay(recording, hardware);
  return {
    seconds: replay.seconds,
    work: replay.workers.map(({ thread }) => thread.work),
    bytesMoved: replay.model.bytesMoved,
    bottleneck: findBottleneck(replay),
  };
}
