// Addresses of parameters, such as "sand.h" and "web.mass[3]", in the scene's own spelling.

export interface Address {
  part: string;
  name: string;
  /** From 1. */
  index?: number;
}

export function parseAddress(address: string): Address {
  const [, part = "", name = "", index] = /^([^.]*)\.([^[]*)(?:\[(\d+)\])?$/.exec(address) ?? [];
  return { part, name, index: index === undefined ? undefined : Number(index) };
}

export function formatAddress({ part, name, index }: Address): string {
  return `${part}.${name}${index === undefined ? "" : `[${index}]`}`;
}

/** The address without its index. */
export function wholeOf(address: string): string {
  return address.replace(/\[\d+\]$/, "");
}
