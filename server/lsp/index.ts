export { serveOverStdio } from "./stdio";
