import { Queue } from "bullmq";
import { ignore } from "../../async/timing.js";
import { cardSchema, parseJson, type Card } from "../protocol/messages.js";
import { ID, keys, PREFIX, queueName } from "../protocol/names.js";
import type { Link } from "./link.js";

/** A worker's own queue. It shares the link, whose errors are met where commands are sent. */
export function openQueue(link: Link, worker: string): Queue {
  const queue = new Queue(queueName(worker), {
    connection: link.redis,
    prefix: PREFIX,
    skipVersionCheck: true,
    streams: { events: { maxLen: 10 } },
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
  });
  return queue.on("error", ignore);
}

/** Says that a worker is there, for the length of its lock. */
export async function announce(link: Link, card: Card): Promise<void> {
  const { redis } = link;
  const life = Math.ceil(1000 * card.lockSeconds);
  await link.call(
    Promise.all([
      redis.set(keys.worker(card.id), JSON.stringify(card), "PX", life),
      redis.sadd(keys.workers, card.id),
    ]),
  );
}

/** The workers that are there, and the ids of those whose cards have expired. */
export async function listWorkers(link: Link): Promise<{ present: Card[]; gone: string[] }> {
  const ids = (await link.call(link.redis.smembers(keys.workers))).filter((id) => ID.test(id)).sort();
  const texts = ids.length === 0 ? [] : await link.call(link.redis.mget(ids.map(keys.worker)));
  const present = texts.flatMap((text) => parseJson(cardSchema, text) ?? []);
  return { present, gone: ids.filter((_, index) => texts[index] === null) };
}

/** Removes what a worker had in Redis. If it was only frozen, it announces itself again when it wakes. */
export async function removeWorker(link: Link, worker: string): Promise<void> {
  const queue = openQueue(link, worker);
  try {
    await link.call(link.redis.del(keys.worker(worker)));
    await link.call(queue.obliterate({ force: true }));
    await link.call(link.redis.srem(keys.workers, worker));
  } finally {
    await queue.close();
  }
}
