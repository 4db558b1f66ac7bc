/** How much of an element a map covers: all of it, or from its entrance to a point inside, without the exit. */
export interface Part {
  length: number;
  hasExit: boolean;
}
