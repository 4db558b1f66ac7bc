export { isMarkdownPath, scriptOfMarkdown } from "./fences";
