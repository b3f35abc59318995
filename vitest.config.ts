import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test asserts on time.
const patience = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    env: { AWS_EC2_METADATA_DISABLED: "true", CDK_DISABLE_CLI_TELEMETRY: "true" },
    projects: [
      {
        extends: true,
        test: {
          ...patience,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/cloud/**", "test/browser/**", "test/package/**"],
        },
      },
      { extends: true, test: { ...patience, name: "cloud", include: ["test/cloud/**/*.test.ts"] } },
      { extends: true, test: { ...patience, name: "browser", include: ["test/browser/**/*.test.ts"] } },
      { extends: true, test: { ...patience, name: "package", include: ["test/package/**/*.test.ts"] } },
    ],
  },
});
