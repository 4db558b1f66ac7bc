import { spawnSync } from "node:child_process";
import { ensureWindows, wineEnvironment } from "../../../scripts/setup/windows";

const IDLE_SECONDS = 15;

/** Wine takes seconds to start, so it is kept running between tests. It ends by itself once it is idle. */
export default function setup() {
  ensureWindows();
  const options = { env: { ...process.env, ...wineEnvironment }, stdio: "ignore" };
  spawnSync("wineserver", [`--persistent=${IDLE_SECONDS}`], options);
  spawnSync("wine", ["cmd", "/c", "exit"], options);
}
