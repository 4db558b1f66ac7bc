import type { CallHierarchyItem } from "vscode-languageserver";
import {
  callItemsAt,
  classItemsAt,
  incomingCalls,
  outgoingCalls,
  subclassesOf,
  superclassesOf,
  type Calls,
  type HierarchyItem,
  type Snapshot,
} from "../../../features";
import type { Part } from "../../context";
import { answer } from "./requests";
import { SYMBOL_KINDS } from "./structure";

/** What the client hands back with an item. */
interface ItemData extends Pick<HierarchyItem, "kind" | "key"> {
  /** The file in which the hierarchy was asked for, and whose job it shows. */
  origin: string;
  version: number;
}

export const hierarchies: Part = (context) => {
  const { connection, workspace } = context;
  const { callHierarchy, typeHierarchy } = connection.languages;

  function itemOf(item: HierarchyItem & { version?: number }, snapshot: Snapshot): CallHierarchyItem {
    const { kind, key, name, detail, place, selection, version = 0 } = item;
    return {
      name,
      detail,
      kind: SYMBOL_KINDS[kind],
      ...context.locationOf(place),
      selectionRange: place.file.rangeOf(selection),
      data: { kind, key, version, origin: snapshot.file.path } satisfies ItemData,
    };
  }

  async function resume({ data }: { data?: unknown }): Promise<[Snapshot, ItemData]> {
    return [await workspace.settled((data as ItemData).origin), data as ItemData];
  }

  const rangesOf = ({ places }: Calls): CallHierarchyItem["range"][] =>
    places.map((place) => place.file.rangeOf(place));

  callHierarchy.onPrepare(async (params) => {
    const { snapshot, offset } = await context.at(params);
    return (await callItemsAt(workspace, snapshot, offset)).map((item) => itemOf(item, snapshot));
  });
  callHierarchy.onIncomingCalls(async ({ item }) => {
    const [snapshot, data] = await resume(item);
    const all = await incomingCalls(workspace, snapshot, data);
    return all.map((calls) => ({ from: itemOf(calls.item, snapshot), fromRanges: rangesOf(calls) }));
  });
  callHierarchy.onOutgoingCalls(async ({ item }) => {
    const [snapshot, data] = await resume(item);
    const all = await outgoingCalls(workspace, snapshot, data);
    return all.map((calls) => ({ to: itemOf(calls.item, snapshot), fromRanges: rangesOf(calls) }));
  });

  typeHierarchy.onPrepare(async (params) => {
    const { snapshot, offset } = await context.at(params);
    const items = classItemsAt(snapshot, offset);
    return items.length ? items.map((item) => itemOf(item, snapshot)) : null;
  });
  typeHierarchy.onSupertypes(async ({ item }) => {
    const [snapshot, data] = await resume(item);
    return superclassesOf(snapshot, data).map((each) => itemOf(each, snapshot));
  });
  typeHierarchy.onSubtypes(async ({ item }, token) => {
    const [snapshot, data] = await resume(item);
    return (await answer(subclassesOf(snapshot, data), token)).map((each) => itemOf(each, snapshot));
  });

  return { callHierarchyProvider: true, typeHierarchyProvider: true };
};
