// Where each copy of a network goes. A link is about 1 long, and the same links give the same picture.
import { range, TAU } from "../../geometry";

type Position = [x: number, y: number];
/** Each node's neighbours. */
type Graph = number[][];

const PIVOTS = 24;
const LONGEST_STRAIGHT_CHAIN = 16;
/** How many pairs of nodes may be looked at in all, to even out the distances. */
const RELAXING_BUDGET = 6e6;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const polar = (radius: number, angle: number): Position => [
  radius * Math.cos(angle),
  radius * Math.sin(angle),
];
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const indexOfLargest = (values: number[]) => values.indexOf(Math.max(...values));

/** The nodes that `start` leads to, nearest first, each with its number of hops. */
function walk(graph: Graph, start: number): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops) {
    for (const next of graph[node] ?? []) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

function distancesFrom(graph: Graph, start: number): number[] {
  const hops = walk(graph, start);
  return graph.map((_, node) => hops.get(node) ?? 0);
}

/** A long one winds to and fro. */
function chain(graph: Graph): Position[] {
  const columns = Math.max(LONGEST_STRAIGHT_CHAIN, Math.ceil(Math.sqrt(2.5 * graph.length)));
  const end = graph.findIndex(({ length }) => length < 2);
  return distancesFrom(graph, end).map((along) => {
    const [row, column] = [Math.floor(along / columns), along % columns];
    return [row % 2 === 0 ? column : columns - 1 - column, 2 * row];
  });
}

function ring(graph: Graph): Position[] {
  const opened = graph.map((neighbours, node) =>
    node === 0 ? neighbours.slice(0, 1) : neighbours,
  );
  const radius = 0.5 / Math.sin(Math.PI / graph.length);
  return distancesFrom(opened, 0).map((along) =>
    polar(radius, TAU * (along / graph.length - 0.25)),
  );
}

/** Round its centre, with a like share of the circle for each leaf. */
function tree(graph: Graph): Position[] {
  const fromEnd = distancesFrom(graph, indexOfLargest(distancesFrom(graph, 0)));
  const fromOtherEnd = distancesFrom(graph, indexOfLargest(fromEnd));
  const root = indexOfLargest(
    fromEnd.map((hops, node) => -Math.max(hops, fromOtherEnd[node] ?? 0)),
  );
  const depths = walk(graph, root);
  const childrenOf = (node: number) =>
    (graph[node] ?? []).filter((next) => (depths.get(next) ?? 0) > (depths.get(node) ?? 0));
  const leaves = graph.map(() => 1);
  for (const node of [...depths.keys()].reverse()) {
    leaves[node] = sum(childrenOf(node).map((child) => leaves[child] ?? 0)) || 1;
  }
  const all = leaves[root] ?? 1;
  const pitch = Math.max(1, all / TAU / Math.max(...depths.values()));
  const firstLeaf = graph.map(() => 0);
  const positions = graph.map((): Position => [0, 0]);
  for (const [node, depth] of depths) {
    let next = firstLeaf[node] ?? 0;
    positions[node] = polar(
      pitch * depth,
      TAU * ((next + ((leaves[node] ?? 1) - 1) / 2) / all - 0.25),
    );
    for (const child of childrenOf(node)) {
      firstLeaf[child] = next;
      next += leaves[child] ?? 0;
    }
  }
  return positions;
}

/** Multidimensional scaling of the distances to a few pivots, each far from those before it. */
function scaleFromPivots(graph: Graph): Position[] {
  let nearest = graph.map(() => Infinity);
  const squares = range(Math.min(PIVOTS, graph.length)).map(() => {
    const distances = distancesFrom(graph, indexOfLargest(nearest));
    nearest = nearest.map((hops, node) => Math.min(hops, distances[node] ?? 0));
    const mean = sum(distances.map((hops) => hops ** 2)) / graph.length;
    return distances.map((hops) => hops ** 2 - mean);
  });
  const means = graph.map((_, node) => sum(squares.map((row) => row[node] ?? 0)) / squares.length);
  const centred = squares.map((row) => row.map((square, node) => square - (means[node] ?? 0)));
  const dot = (a: number[], b: number[]) =>
    a.reduce((total, value, i) => total + value * (b[i] ?? 0), 0);
  const products = centred.map((a) => centred.map((b) => dot(a, b)));
  const principal = (apartFrom: number[]) => {
    let vector = products.map((_, i) => Math.sin(1 + i * (1 + apartFrom.length)));
    for (let round = 0; round < 100; round++) {
      const image = products.map((row) => dot(row, vector));
      const overlap = dot(image, apartFrom);
      const rest = image.map((value, i) => value - overlap * (apartFrom[i] ?? 0));
      const length = Math.hypot(...rest) || 1;
      vector = rest.map((value) => value / length);
    }
    return vector;
  };
  const across = principal([]);
  const up = principal(across);
  return graph.map((_, node) => {
    const column = centred.map((row) => row[node] ?? 0);
    return [dot(column, across), dot(column, up)];
  });
}

/** Lays the links level or upright, 1 long on average, with the first node towards the top left. */
function straighten(graph: Graph, positions: Position[]): Position[] {
  let [cos, sin, length, links] = [0, 0, 0, 0];
  positions.forEach(([x, y], node) => {
    for (const next of graph[node] ?? []) {
      const [toX, toY] = positions[next] ?? [x, y];
      const angle = 4 * Math.atan2(toY - y, toX - x);
      cos += Math.cos(angle);
      sin += Math.sin(angle);
      length += Math.hypot(toX - x, toY - y);
      links++;
    }
  });
  const [c, s] = polar(links / (length || 1), Math.atan2(sin, cos) / 4);
  const turned = positions.map(([x, y]): Position => [c * x + s * y, c * y - s * x]);
  const [across = 1, down = 1] = (turned[0] ?? []).map((first) => (first > 0 ? -1 : 1));
  return turned.map(([x, y]) => [across * x, down * y]);
}

/** Nodes that the pivots cannot tell apart spread out like the seeds of a sunflower. */
function separate(positions: Position[]): Position[] {
  const taken = new Map<string, number>();
  return positions.map(([x, y]) => {
    const place = [Math.round(8 * x), Math.round(8 * y)].join();
    const before = taken.get(place) ?? 0;
    taken.set(place, before + 1);
    const [right, down] = polar(0.12 * Math.sqrt(before), GOLDEN_ANGLE * before);
    return [x + right, y + down];
  });
}

/** Stress majorisation: every two nodes move towards being as far apart as the hops between them. */
function relax(graph: Graph, positions: Position[], rounds: number): void {
  const distances = graph.map((_, node) => distancesFrom(graph, node));
  for (let round = 0; round < rounds; round++) {
    positions.forEach((own, node) => {
      let [x, y, weights] = [0, 0, 0];
      positions.forEach((other, i) => {
        const hops = distances[node]?.[i];
        if (!hops) return;
        const [dx, dy] = [own[0] - other[0], own[1] - other[1]];
        const stretch = hops / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / (hops * hops);
        x += weight * (other[0] + stretch * dx);
        y += weight * (other[1] + stretch * dy);
        weights += weight;
      });
      positions[node] = [x / weights, y / weights];
    });
  }
}

/** Takes a connected graph, which is part of a network of `copies`. */
function placeComponent(graph: Graph, copies: number): Position[] {
  const links = sum(graph.map(({ length }) => length)) / 2;
  const unbranched = graph.every(({ length }) => length <= 2);
  if (links < graph.length) return unbranched ? chain(graph) : tree(graph);
  if (unbranched) return ring(graph);
  const positions = separate(straighten(graph, scaleFromPivots(graph)));
  const rounds = Math.min(100, Math.floor(RELAXING_BUDGET / (copies * (graph.length + links / 4))));
  if (rounds < 5) return positions;
  relax(graph, positions, rounds);
  return straighten(graph, positions);
}

function boxed(positions: Position[]) {
  const [xs, ys] = [positions.map(([x]) => x), positions.map(([, y]) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return {
    positions: positions.map(([x, y]): Position => [x - left, y - top]),
    width: Math.max(...xs) - left,
    height: Math.max(...ys) - top,
  };
}

export type NetworkLayout = ReturnType<typeof boxed>;

/** `links` has two copies for each link, counted from 1. Parts that are not joined are set in rows. */
export function layOutNetwork(copies: number, links: number[]): NetworkLayout {
  const joined = range(copies).map(() => new Set<number>());
  for (let i = 0; i < links.length; i += 2) {
    const [a, b] = [(links[i] ?? 1) - 1, (links[i + 1] ?? 1) - 1];
    if (a === b) continue;
    joined[a]?.add(b);
    joined[b]?.add(a);
  }
  const graph = joined.map((neighbours) => [...neighbours]);
  const numbers = new Map<number, number>();
  const parts = range(copies).flatMap((start) => {
    if (numbers.has(start)) return [];
    const members = [...walk(graph, start).keys()].sort((a, b) => a - b);
    members.forEach((copy, node) => numbers.set(copy, node));
    const own = members.map((copy) => (graph[copy] ?? []).map((next) => numbers.get(next) ?? 0));
    return { members, ...boxed(placeComponent(own, copies)) };
  });

  parts.sort((a, b) => b.height - a.height);
  const rowWidth = Math.sqrt(
    1.3 * sum(parts.map(({ width, height }) => (width + 1) * (height + 1))),
  );
  const placed = range(copies).map((): Position => [0, 0]);
  let [left, top, bottom] = [0, 0, 0];
  for (const { members, positions, width, height } of parts) {
    if (left > 0 && left + width > rowWidth) [left, top] = [0, bottom + 1];
    positions.forEach(([x, y], node) => (placed[members[node] ?? 0] = [left + x, top + y]));
    [left, bottom] = [left + width + 1, Math.max(bottom, top + height)];
  }
  return boxed(placed);
}
