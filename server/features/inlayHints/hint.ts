export interface Hint {
  offset: number;
  label: string;
  /** Plain text. */
  tooltip: string;
}
