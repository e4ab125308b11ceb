// Runs a recording on a simulated cluster. Which call runs when and where is decided by the cluster's own `Agenda` and
// `Assignments`. The rest charges time for each step of `Transfers` and `Executor`, and must change when they do.
import { Supply, type Call, type Ref } from "@farfield/core/internal";
import { Assignments, type AvailableWorker } from "../cluster/orchestrator/assignments.js";
import { Ledger } from "../cluster/orchestrator/ledger.js";
import { Placement } from "../cluster/orchestrator/placement.js";
import { FITS_IN_ORDER, TINY, WORTH_COPYING } from "../cluster/protocol/sizes.js";
import { Agenda } from "../runner/agenda.js";
import { Host, CostModel, type Hardware } from "./cost-model.js";
import type { Recording } from "./recording.js";
import { replicate, type CallFacts, type Replica } from "./replica.js";
import { Resource, Simulation, Turnstile, type Process } from "./simulation.js";

class Worker extends Host implements AvailableWorker {
  readonly threads = 1;
  readonly thread = new Resource();
  readonly turn = new Turnstile();
  readonly knownTasks = new Set<string>();
  readonly copies = new Set<Ref>();

  /** `id` is its position among the workers. */
  constructor(readonly id: string) {
    super();
  }
}

export class Replay {
  readonly model: CostModel;
  readonly workers: readonly Worker[];
  readonly #simulation = new Simulation();
  readonly #replica: Replica;
  readonly #ledger = new Ledger(() => true);
  readonly #assignments = new Assignments(this.#ledger, new Placement());
  readonly #uploads = new Turnstile();
  /** The orchestrator has one thread, so its orders leave one after another. */
  readonly #outbox = new Turnstile();
  readonly #present = new Set<Ref>();
  readonly #returned: Call[] = [];
  #wake: (() => void) | undefined;

  constructor(recording: Recording, hardware: Hardware) {
    this.#replica = replicate(recording);
    this.model = new CostModel(this.#simulation, hardware);
    this.workers = Array.from({ length: hardware.workers }, (_, at) => new Worker(`${at}`));
    // Compiling in the background delays nothing on a machine with a core to spare.
    if (hardware.sharedCores) {
      for (let k = 0; k <= hardware.workers; k++) this.#simulation.spawn(this.model.compile());
    }
    this.#simulation.run(this.#job(recording));
  }

  get seconds(): number {
    return this.#simulation.now;
  }

  #bytesOf(ref: Ref): number {
    return this.#replica.values.get(ref)?.bytes ?? 0;
  }

  #factsOf(call: Call): CallFacts {
    return this.#replica.calls.get(call) as CallFacts;
  }

  *#job({ stages }: Recording): Process {
    for (const { ownSeconds, receiveSeconds, demands } of stages) {
      yield* this.model.compute("the job's own steps", this.model.orchestrator.mainThread, ownSeconds);
      const refs = demands.map((id) => this.#replica.refs[id]);
      yield* this.#meet(refs, receiveSeconds / refs.length);
    }
  }

  *#meet(refs: readonly Ref[], receiveSeconds: number): Process {
    this.#ledger.register(refs);
    const agenda = new Agenda(refs, (ref) => this.#present.has(ref));
    for (const ref of refs) {
      yield* this.#keepBusy(agenda);
      while (!(ref.origin instanceof Supply || this.#present.has(ref))) {
        if (this.#returned.length === 0) yield (resume) => (this.#wake = resume);
        yield* this.#keepBusy(agenda);
      }
      yield* this.#deliver(ref, receiveSeconds);
      if (agenda.release(ref)) this.#present.delete(ref);
    }
  }

  /** Takes in the reports that have come, and gives out new orders. */
  *#keepBusy(agenda: Agenda): Process {
    if (this.#returned.length === 0 && this.#assignments.size > 0) return;
    for (const call of this.#returned.splice(0)) {
      this.#assignments.end(call);
      for (const ref of this.#factsOf(call).outputs) this.#present.add(ref);
      for (const ref of agenda.finish(call)) this.#present.delete(ref);
    }
    const waiting = this.#assignments.waiting(agenda, this.workers.length);
    if (waiting.length === 0) return;
    const isShared = (ref: Ref): boolean => agenda.readersOf(ref) > 1;
    for (const [call, id] of this.#assignments.assign(waiting, this.workers)) {
      this.#simulation.spawn(this.#order(call, this.workers[Number(id)], isShared));
    }
    yield* this.model.placeOrders();
  }

  *#deliver(ref: Ref, receiveSeconds: number): Process {
    const { model } = this;
    const cause = "receiving results";
    const bytes = this.#bytesOf(ref);
    if (bytes > TINY) yield* model.transfer(cause, model.orchestrator, bytes);
    yield* model.pack(cause, model.orchestrator.mainThread, bytes);
    yield* model.compute(cause, model.orchestrator.mainThread, receiveSeconds);
  }

  *#send(cause: string, bytes: number): Process {
    yield* this.model.pack(cause, this.model.orchestrator.mainThread, bytes);
    yield* this.model.transfer(cause, this.model.orchestrator, bytes);
  }

  *#upload(ref: Ref): Process {
    if (this.#present.has(ref)) return;
    const cause = "sending inputs";
    const seconds = this.#replica.values.get(ref)?.seconds ?? 0;
    yield* this.model.compute(cause, this.model.orchestrator.mainThread, seconds);
    yield* this.#send(cause, this.#bytesOf(ref));
    this.#present.add(ref);
  }

  *#order(call: Call, worker: Worker, isShared: (ref: Ref) => boolean): Process {
    const { model } = this;
    const { name } = call.task;
    const { inputBytes, outputs } = this.#factsOf(call);
    for (const ref of call.reads)
      if (ref.origin instanceof Supply) yield* this.#uploads.pass(this.#upload(ref));
    const literal = inputBytes > FITS_IN_ORDER ? inputBytes : 0;
    if (literal > 0) yield* this.#outbox.pass(this.#send("sending arguments", literal));
    yield* this.#outbox.pass(model.message(model.orchestrator, call.reads.length));
    yield* model.receipt(worker, call.reads.length);

    const fetched = call.reads.filter((ref) => this.#bytesOf(ref) > TINY && !worker.copies.has(ref));
    const stored = outputs.filter((ref) => this.#bytesOf(ref) > TINY);
    const [bytesIn, bytesOut] = [fetched, stored].map((refs) =>
      refs.reduce((sum, ref) => sum + this.#bytesOf(ref), 0),
    );
    yield* model.transfer(`the inputs of ${name}`, worker, bytesIn + literal, fetched.length);
    for (const ref of fetched)
      if (this.#bytesOf(ref) >= WORTH_COPYING && isShared(ref)) worker.copies.add(ref);
    yield* worker.turn.pass(this.#compute(call, worker, literal + bytesIn + bytesOut));
    yield* model.transfer(`the outputs of ${name}`, worker, bytesOut, stored.length);

    yield* model.message(worker, outputs.length);
    yield* model.receipt(model.orchestrator, outputs.length);
    this.#returned.push(call);
    this.#wake?.();
    this.#wake = undefined;
  }

  *#compute(call: Call, { thread, knownTasks }: Worker, bytes: number): Process {
    const { name } = call.task;
    const warmUp = knownTasks.has(name) ? 0 : (this.#replica.warmUps.get(name) ?? 0);
    knownTasks.add(name);
    yield* this.model.compute(name, thread, this.#factsOf(call).seconds + warmUp);
    yield* this.model.pack(name, thread, bytes);
  }
}
