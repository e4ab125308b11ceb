import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Server, type Socket } from "node:net";
import { Transform } from "node:stream";

const SLACK = 5; // milliseconds

/** A relay to a loopback port, whose connections can be cut or slowed. */
export class Cable {
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();
  #downUntil = 0;
  #bytesPerSecond = Infinity;
  /** When the bytes that it has taken will all have passed. */
  #busyUntil = 0;

  private constructor(port: number) {
    this.#server = createServer({ noDelay: true }, (near) => {
      if (Date.now() < this.#downUntil) return void near.destroy();
      const far = connect({ host: "127.0.0.1", port, noDelay: true });
      this.#join(near, far);
      this.#join(far, near);
    });
  }

  static async lay(port: number): Promise<Cable> {
    const cable = new Cable(port);
    await once(cable.#server.listen(0, "127.0.0.1"), "listening");
    return cable;
  }

  get url(): string {
    return `redis://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Breaks every connection, with whatever is on its way, and refuses new ones for a while. */
  cut(milliseconds = 0): void {
    this.#downUntil = Date.now() + milliseconds;
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Limits all its connections together, in both directions. */
  slow(bytesPerSecond: number): void {
    this.#bytesPerSecond = bytesPerSecond;
  }

  /** Lets the present connections stay open, and carry nothing more. */
  silence(): void {
    for (const socket of this.#sockets) socket.unpipe();
  }

  close(): void {
    this.cut();
    this.#server.close();
  }

  #throttle(to: Socket): Transform {
    const throttle = new Transform({
      transform: (chunk: Buffer, _, done) => {
        const now = performance.now();
        // Timers come late, so a short pause is made good.
        this.#busyUntil =
          Math.max(this.#busyUntil, now - SLACK) + (1000 * chunk.length) / this.#bytesPerSecond;
        if (this.#busyUntil <= now) done(null, chunk);
        else setTimeout(done, this.#busyUntil - now, null, chunk);
      },
    });
    throttle.pipe(to);
    return throttle;
  }

  #join(from: Socket, to: Socket): void {
    this.#sockets.add(from);
    from.pipe(this.#bytesPerSecond < Infinity ? this.#throttle(to) : to);
    from.on("error", () => undefined);
    from.on("close", () => {
      this.#sockets.delete(from);
      to.destroy();
    });
  }
}
