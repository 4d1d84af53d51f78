// The ways to draw all the copies at once.
import { clamp, mix, range } from "../../geometry";
import { circle, type Context2D, dot, type Point } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import type { Rgb } from "../point_cloud";
import { layOutNetwork, type NetworkLayout } from "./network_layout";
import { css } from "./shades";

/** Each copy as it is now. */
export interface Snapshot {
  /** Of the variable's extent. */
  shares: number[];
  colours: Rgb[];
}

export interface Field {
  /** Is told of each frame. */
  record?: (snapshot: Snapshot) => void;
  draw: (context: Context2D, size: Point, snapshot: Snapshot, chosen: number) => void;
  copyAt: (point: Point, size: Point) => number;
}

/** An image with a pixel for each copy, to be stretched. */
class Raster {
  readonly image: ImageData;
  private readonly canvas: HTMLCanvasElement;

  constructor(width: number, height: number) {
    this.image = new ImageData(width, height);
    this.canvas = Object.assign(document.createElement("canvas"), { width, height });
  }

  paint(pixel: number, colour: Rgb): void {
    this.image.data.set(colour, 4 * pixel);
    this.image.data[4 * pixel + 3] = 255;
  }

  draw(context: Context2D, corner: Point, size: Point): void {
    this.canvas.getContext("2d")?.putImageData(this.image, 0, 0);
    context.imageSmoothingEnabled = size[0] < this.image.width;
    context.drawImage(this.canvas, ...corner, ...size);
  }
}

function drawNode(context: Context2D, [x, y]: Point, radius: number, colour: Rgb): void {
  if (radius > 1.5) return dot(context, [x, y], radius, css(colour));
  context.fillStyle = css(colour);
  context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
}

const PAST_FRAMES = 240;
const MOST_COLUMNS = 1024;
const PROFILE_SHARE = 0.26;
/** Room for the ring round a chosen copy at either end. */
const ROW_MARGIN = 5;

/** The copies in a row, each at the height of its value, with their past flowing down beneath. */
export class Row implements Field {
  private readonly past: Raster;

  constructor(private readonly copies: number) {
    this.past = new Raster(Math.min(copies, MOST_COLUMNS), PAST_FRAMES);
  }

  record({ colours }: Snapshot): void {
    const { data, width } = this.past.image;
    data.copyWithin(4 * width, 0);
    for (let column = 0; column < width; column++) {
      const colour = colours[Math.floor((column * this.copies) / width)];
      if (colour) this.past.paint(column, colour);
    }
  }

  draw(
    context: Context2D,
    [width, height]: Point,
    { shares, colours }: Snapshot,
    chosen: number,
  ): void {
    const [pitch, top] = [
      (width - 2 * ROW_MARGIN) / this.copies,
      Math.round(PROFILE_SHARE * height),
    ];
    const radius = clamp(0.4 * pitch, 1, 6);
    const pointOf = (copy: number): Point => [
      pitch * (copy + 0.5),
      mix(top - 12, 10, clamp(shares[copy] ?? NaN)),
    ];
    context.save();
    context.translate(ROW_MARGIN, 0);
    this.past.draw(context, [0, top], [pitch * this.copies, height - top]);
    for (const copy of pitch > 12 ? range(this.copies + 1) : []) {
      context.clearRect(Math.round(pitch * copy) - 1, top, 2, height);
    }
    context.fillStyle = palette.faint;
    context.fillRect(pitch * (chosen + 0.5) - 0.5, 0, 1, top);
    colours.forEach((colour, copy) => drawNode(context, pointOf(copy), radius, colour));
    circle(context, pointOf(chosen), radius + 3, palette.text);
    context.restore();
  }

  copyAt([x]: Point, [width]: Point): number {
    return Math.floor((this.copies * (x - ROW_MARGIN)) / (width - 2 * ROW_MARGIN));
  }
}

/** The copies set in lines, like text. */
export class Grid implements Field {
  private readonly rows: number;
  private readonly cells: Raster;

  constructor(
    copies: number,
    private readonly columns: number,
  ) {
    this.rows = Math.ceil(copies / columns);
    this.cells = new Raster(columns, this.rows);
  }

  draw(context: Context2D, size: Point, { colours }: Snapshot, chosen: number): void {
    const { pitch, left, top } = this.fit(size);
    colours.forEach((colour, copy) => this.cells.paint(copy, colour));
    this.cells.draw(context, [left, top], [pitch * this.columns, pitch * this.rows]);
    const [column, row] = [chosen % this.columns, Math.floor(chosen / this.columns)];
    const middle: Point = [left + pitch * (column + 0.5), top + pitch * (row + 0.5)];
    circle(context, middle, Math.max(5, 0.3 * pitch), palette.text);
    circle(context, middle, Math.max(5, 0.3 * pitch) + 1, palette.line);
  }

  copyAt([x, y]: Point, size: Point): number {
    const { pitch, left, top } = this.fit(size);
    const cell = (offset: number, cells: number) => clamp(Math.floor(offset / pitch), 0, cells - 1);
    return cell(y - top, this.rows) * this.columns + cell(x - left, this.columns);
  }

  private fit([width, height]: Point) {
    const pitch = Math.min((width - 10) / this.columns, (height - 10) / this.rows);
    return {
      pitch,
      left: (width - pitch * this.columns) / 2,
      top: (height - pitch * this.rows) / 2,
    };
  }
}

const NETWORK_MARGIN = 18;

export class Network implements Field {
  private readonly layout: NetworkLayout;
  /** The links are too many to draw again for each frame. */
  private readonly web = Object.assign(document.createElement("canvas"), { width: 0 });

  constructor(
    copies: number,
    private readonly links: number[],
  ) {
    this.layout = layOutNetwork(copies, links);
  }

  draw(context: Context2D, size: Point, { colours }: Snapshot, chosen: number): void {
    const { points, radius } = this.fit(size);
    const [width, height] = size.map((pixels) => Math.ceil(pixels * devicePixelRatio));
    if (this.web.width !== width || this.web.height !== height) {
      Object.assign(this.web, { width, height });
      this.drawLinks(points);
    }
    context.drawImage(this.web, 0, 0, ...size);
    colours.forEach((colour, copy) => drawNode(context, points[copy] ?? [0, 0], radius, colour));
    circle(context, points[chosen] ?? [0, 0], radius + 4, palette.text);
  }

  copyAt([x, y]: Point, size: Point): number {
    const misses = this.fit(size).points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    return misses.indexOf(Math.min(...misses));
  }

  private fit([width, height]: Point): { points: Point[]; radius: number } {
    const { positions, ...box } = this.layout;
    const room = (pixels: number, links: number) =>
      (pixels - 2 * NETWORK_MARGIN) / Math.max(1, links);
    const pitch = Math.min(room(width, box.width), room(height, box.height));
    const [left, top] = [(width - pitch * box.width) / 2, (height - pitch * box.height) / 2];
    return {
      points: positions.map(([x, y]) => [left + pitch * x, top + pitch * y]),
      radius: clamp(
        0.33 * Math.min(pitch, Math.sqrt((width * height) / positions.length) / 1.5),
        1.2,
        12,
      ),
    };
  }

  private drawLinks(points: Point[]): void {
    const context = this.web.getContext("2d");
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.strokeStyle = palette.faint;
    context.globalAlpha = clamp(40 / Math.sqrt(this.links.length), 0.1, 1);
    for (let i = 0; i < this.links.length; i += 2) {
      context.beginPath();
      for (const copy of this.links.slice(i, i + 2))
        context.lineTo(...(points[copy - 1] ?? [0, 0]));
      context.stroke();
    }
  }
}
