// Spheres as shaded points: one vertex each, so that even a phone draws 10,000 of them.
import { BufferAttribute, BufferGeometry, Points, ShaderMaterial } from "three";

const VERTEX = `
  uniform float pixels;
  attribute vec3 colour;
  attribute float activity;
  varying vec3 paint;
  void main() {
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * seen;
    gl_PointSize = max(2.0, pixels / -seen.z);
    paint = colour * (0.62 + 0.5 * activity);
  }`;

const FRAGMENT = `
  varying vec3 paint;
  void main() {
    vec2 at = 2.0 * gl_PointCoord - 1.0;
    float squared = dot(at, at);
    if (squared > 1.0) discard;
    vec3 normal = vec3(at.x, -at.y, sqrt(1.0 - squared));
    float light = max(0.0, dot(normal, normalize(vec3(-0.4, 0.6, 0.7))));
    float rim = 1.0 - smoothstep(max(0.7, 1.0 - 1.5 * fwidth(squared)), 1.0, squared);
    gl_FragColor = vec4(paint * (0.45 + 0.6 * light) + 0.12 * pow(light, 24.0), rim);
  }`;

export class Spheres extends Points<BufferGeometry, ShaderMaterial> {
  readonly positions: BufferAttribute;
  /** How brightly each glows, from 0 to 1. */
  readonly activities: BufferAttribute;
  private readonly pixels = { value: 0 };

  /** `positions` and `colours` have three numbers a sphere. */
  constructor(
    positions: number[],
    colours: number[],
    readonly diameter: number,
  ) {
    super(
      new BufferGeometry(),
      new ShaderMaterial({ vertexShader: VERTEX, fragmentShader: FRAGMENT, transparent: true }),
    );
    this.material.uniforms = { pixels: this.pixels };
    this.positions = new BufferAttribute(Float32Array.from(positions), 3);
    this.activities = new BufferAttribute(new Float32Array(positions.length / 3), 1);
    this.geometry.setAttribute("position", this.positions);
    this.geometry.setAttribute("activity", this.activities);
    this.geometry.setAttribute("colour", new BufferAttribute(Float32Array.from(colours), 3));
    this.frustumCulled = false;
  }

  /** Takes the pixels that a length of 1 covers at a distance of 1. */
  setFocalLength(pixels: number): void {
    this.pixels.value = this.diameter * pixels;
  }

  override dispose(): void {
    super.dispose();
    this.geometry.dispose();
    this.material.dispose();
  }
}
