import { resolve } from "node:path";
import { FarfieldError } from "@farfield/core";
import { parseAddress, type Address } from "../redis/address.js";
import type { Link } from "../redis/link.js";
import { directoryStore } from "./directory-store.js";
import { redisStore } from "./redis-store.js";
import type { Store } from "./store.js";

/** A directory, or Redis URLs in an array or separated by commas. */
export type StoreOption = string | readonly string[];

/** The directory's full path, or the servers. */
export function parseStore(store: StoreOption): string | Address[] {
  // A server's address that lacks its scheme is no directory either, and may hold a password.
  const isUrl = (text: string): boolean => /^rediss?:|:\/\/|^[^/]*:(\d+(\/\d+)?$|[^/]*@)/i.test(text);
  if (typeof store === "string" && store !== "" && !isUrl(store)) return resolve(store);
  const urls: unknown = typeof store === "string" && store !== "" ? store.split(/,\s*(?=rediss?:)/) : store;
  if (!Array.isArray(urls) || urls.length === 0) {
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      "store is empty or malformed; expected a directory or Redis URLs",
    );
  }
  const addresses = urls.map((url) => parseAddress("store", url));
  const repeated = addresses.find(({ name }, index) => addresses.findIndex((a) => a.name === name) < index);
  if (repeated) throw new FarfieldError("INVALID_ARGUMENT", `store names ${repeated.name} twice`);
  return addresses;
}

export async function openStore(
  place: string | readonly Address[],
  connect: (address: Address) => Promise<Link>,
): Promise<Store> {
  if (typeof place === "string") return directoryStore(place);
  const links: Link[] = [];
  for (const address of place) links.push(await connect(address));
  return redisStore(links);
}
