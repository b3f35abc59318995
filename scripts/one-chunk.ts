/**
 * Keeps all that a module needs in one chunk. esbuild makes a chunk for each set of lazy imports that share some
 * code, which would cut a plain solve into forty files, and finding them takes longer than a small solve does.
 * Here every lazy import depends on the module, so that all of its code is shared by the same set.
 */
import { relative, resolve } from "node:path";
import type { Plugin } from "esbuild";

const NAME = "one-chunk";

/** `except` are the lazy imports that must load without it. */
export function oneChunk(module: string, except: string[]): Plugin {
  const plain = new Set([module, ...except].map((path) => resolve(path)));
  return {
    name: NAME,
    setup(build) {
      build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) => {
        const target = resolve(resolveDir, path);
        if (kind !== "dynamic-import" || plain.has(target)) return undefined;
        // A relative path, lest the names of the chunks depend on where they were built.
        return { namespace: NAME, path: relative(".", target).replaceAll("\\", "/") };
      });
      build.onLoad({ filter: /./, namespace: NAME }, ({ path }) => ({
        contents: `import "./${module}"; export * from "./${path}";`,
        resolveDir: resolve("."),
      }));
    },
  };
}
