#!/usr/bin/env node
import module from "node:module";

// Compiling is most of a small solve. From version 22 on, Node can keep what it compiles after this call.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();
await import("./program.ts");
