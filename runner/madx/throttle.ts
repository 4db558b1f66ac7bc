const INTERVAL_MS = 50;
const MOST_CHARACTERS = 64 * 1024;

/** Passes text on in batches of bounded size and rate. Of a flood, only the end of each batch gets through. */
export class Throttle {
  private text = "";
  private dropped = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly deliver: (text: string) => void) {}

  push(text: string): void {
    const all = text.length > MOST_CHARACTERS ? text : this.text + text;
    const excess = all.length - MOST_CHARACTERS;
    const kept = excess > 0 ? all.slice(all.indexOf("\n", excess) + 1 || excess) : all;
    this.dropped += this.text.length + text.length - kept.length;
    this.text = kept;
    this.timer ??= setTimeout(() => this.flush(), INTERVAL_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    const note = this.dropped ? `[… ${this.dropped.toLocaleString("en")} characters are not shown here …]\n` : "";
    if (note || this.text) this.deliver(note + this.text);
    [this.text, this.dropped, this.timer] = ["", 0, undefined];
  }
}
