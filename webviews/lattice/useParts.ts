import { useLayoutEffect, useState } from "preact/hooks";

export interface Parts {
  sliders: boolean;
  list: boolean;
}

/** The height of the page, in pixels, from which each part leaves the plot enough room. */
const NEEDED_HEIGHT = { sliders: 480, list: 640 };

/** Which parts stand below the plot: those that fit, unless the user has chosen otherwise. */
export function useParts(): [Parts, (parts: Parts) => void] {
  const [height, setHeight] = useState(innerHeight);
  const [chosen, setChosen] = useState<Partial<Parts>>({});
  useLayoutEffect(() => {
    const measure = (): void => setHeight(innerHeight);
    addEventListener("resize", measure);
    return () => removeEventListener("resize", measure);
  }, []);
  const parts = { sliders: height >= NEEDED_HEIGHT.sliders, list: height >= NEEDED_HEIGHT.list, ...chosen };
  const choose = ({ sliders, list }: Parts): void =>
    setChosen({ ...chosen, ...(sliders !== parts.sliders && { sliders }), ...(list !== parts.list && { list }) });
  return [parts, choose];
}
