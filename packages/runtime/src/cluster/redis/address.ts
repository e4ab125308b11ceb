import { isIP } from "node:net";
import { FarfieldError } from "@farfield/core";
import type { RedisOptions } from "ioredis";

export interface Address {
  /** The URL without its user and password, for messages. */
  readonly name: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

function toAddress(url: URL): Address | undefined {
  const { protocol, hostname, pathname } = url;
  const isRedis = protocol === "redis:" || protocol === "rediss:";
  if (!isRedis || hostname === "" || url.search || url.hash || !/^\/?\d*$/.test(pathname)) return undefined;
  const host = hostname.replace(/^\[(.*)\]$/, "$1");
  const port = Number(url.port || 6379);
  const db = Number(pathname.slice(1));
  const username = decodeURIComponent(url.username) || undefined;
  const password = decodeURIComponent(url.password) || undefined;
  const tls = protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined;
  const name = `${protocol}//${hostname}:${port}${db ? `/${db}` : ""}`;
  return { name, options: { host, port, db, username, password, tls } };
}

/** Reads a Redis URL. A malformed one is never quoted, since any part of it may be the password. */
export function parseAddress(argument: string, text: unknown): Address {
  try {
    const address = typeof text === "string" && toAddress(new URL(text));
    if (address) return address;
  } catch {
    // The parser's own error quotes its input.
  }
  // The command would mask a password that stood inside the URL, even this one.
  const expected =
    "redis://HOST[:PORT][/DB] or rediss://…, with any [USER]:PASSWORD@ percent-encoded before the host";
  throw new FarfieldError("INVALID_ARGUMENT", `${argument} is not a Redis URL; expected ${expected}`);
}
