// A simulation in continuous time. Processes are generators that wait, and what they do takes up shared resources.

/** Calls `resume` when the wait is over. */
export type Wait = (resume: () => void) => void;
export type Process = Generator<Wait, void, void>;

/** Something that serves `capacity` seconds of work a second, shared in proportion to what each activity asks. */
export class Resource {
  /** The seconds of work that it has been given, by their cause. */
  readonly work = new Map<string, number>();
  /** The seconds a second that the present activities would take of it, if none were held up. */
  demand = 0;

  constructor(readonly capacity = 1) {}

  /** How long all its work takes. */
  get busySeconds(): number {
    return [...this.work.values()].reduce((sum, seconds) => sum + seconds, 0) / this.capacity;
  }
}

/** Seconds of work on each of some resources, which overlap as the stages of a pipeline do. */
export type Uses = readonly (readonly [Resource, number])[];

interface Activity {
  readonly uses: Uses;
  /** How long it takes alone, and how much of that is left. */
  readonly seconds: number;
  left: number;
  speed: number;
  readonly resume: () => void;
}

export class Simulation {
  now = 0;
  #activities: Activity[] = [];
  #runnable: Process[] = [];

  spawn(process: Process): void {
    this.#runnable.push(process);
  }

  perform(cause: string, uses: Uses): Wait {
    return (resume) => {
      const seconds = Math.max(...uses.map(([, work]) => work));
      if (seconds === 0) return resume();
      for (const [resource, work] of uses) {
        resource.work.set(cause, (resource.work.get(cause) ?? 0) + work);
        resource.demand += work / seconds;
      }
      this.#activities.push({ uses, seconds, left: seconds, speed: 1, resume });
    };
  }

  /** Runs until a process has ended. */
  run(main: Process): void {
    for (this.spawn(main); ; this.#advance()) {
      while (this.#runnable.length > 0) {
        for (const process of this.#runnable.splice(0)) {
          const step = process.next();
          if (!step.done) step.value(() => this.spawn(process));
          else if (process === main) return;
        }
      }
      if (this.#activities.length === 0) throw new Error("the simulated processes wait for each other");
    }
  }

  /** Goes on to the next end of an activity. Each moves at the pace of its most crowded resource. */
  #advance(): void {
    let step = Infinity;
    for (const activity of this.#activities) {
      activity.speed = 1;
      for (const use of activity.uses) {
        if (use[1] > 0 && use[0].demand * activity.speed > use[0].capacity)
          activity.speed = use[0].capacity / use[0].demand;
      }
      step = Math.min(step, activity.left / activity.speed);
    }
    this.now += step;
    this.#activities = this.#activities.filter((activity) => {
      activity.left -= step * activity.speed;
      if (activity.left > 1e-9 * activity.seconds) return true;
      for (const [resource, work] of activity.uses) resource.demand -= work / activity.seconds;
      activity.resume();
      return false;
    });
  }
}

/** Lets processes through one at a time, in the order of their coming. */
export class Turnstile {
  readonly #queue: (() => void)[] = [];

  *pass(process: Process): Process {
    yield (resume) => {
      this.#queue.push(resume);
      if (this.#queue.length === 1) resume();
    };
    yield* process;
    this.#queue.shift();
    this.#queue.at(0)?.();
  }
}
