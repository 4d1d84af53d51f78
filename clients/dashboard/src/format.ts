// Numbers and times, as people read them.

/** To four significant digits, with whole numbers left whole, and an exponent for the extremes. */
export function number(value: number, digits = 4): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size >= 1e7 || (size > 0 && size < 1e-4)) return rounded.toExponential().replace("+", "");
  return String(size >= 10 ** (digits - 1) ? Math.round(value) : rounded);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString()} ${noun}${amount === 1 ? "" : "s"}`;
}

export function duration(ms: number): string {
  const seconds = Math.floor(Math.max(0, ms) / 1000);
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

export function timeOfDay(unixMs: number, timeStyle: "short" | "medium" = "medium"): string {
  return new Date(unixMs).toLocaleTimeString(undefined, { timeStyle, hourCycle: "h23" });
}

export function date(
  unixMs: number,
  form: Intl.DateTimeFormatOptions = { dateStyle: "full" },
): string {
  return new Date(unixMs).toLocaleDateString(undefined, form);
}

export function bytes(amount: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, amount)) / 3));
  return `${Number((amount / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB"][power] ?? ""}`;
}

export function hertz(frequency: number): string {
  return frequency >= 1000 ? `${number(frequency / 1000)} kHz` : `${number(frequency)} Hz`;
}

export function list(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}
