// Bundles the page. `node build.js FOLDER` writes FOLDER/files.bin, which files.cc embeds: for each
// file a line with its URL path, a line with its size, and then its bytes.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const source = dirname(fileURLToPath(import.meta.url));
const folder = resolve(process.argv[2] ?? join(source, "dist"));

// CMake installs the libraries in its own folder, and leaves the source tree alone.
const libraries = [join(folder, "node_modules"), join(source, "node_modules")];
const require = createRequire(import.meta.url);
const esbuild = require(require.resolve("esbuild", { paths: [folder, source] }));

const { outputFiles } = await esbuild.build({
  absWorkingDir: source,
  entryPoints: { app: "src/main.tsx", index: "src/index.html", icon: "src/icon.svg" },
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  nodePaths: libraries,
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2021",
  minify: true,
  outdir: folder,
  write: false,
});

const pieces = outputFiles.flatMap(({ path, contents }) => [
  Buffer.from(`/${basename(path)}\n${contents.length}\n`),
  contents,
]);
mkdirSync(folder, { recursive: true });
const bundle = Buffer.concat(pieces);
writeFileSync(join(folder, "files.bin"), bundle);

// A compiler cache does not see what the assembler copies in, but it does see this change.
const digest = createHash("sha256").update(bundle).digest("hex");
writeFileSync(join(folder, "bundle_digest.h"), `#define TEMBLOR_DASHBOARD_DIGEST "${digest}"\n`);
