export { debugOverStdio } from "./session";
