import { type CodeLens, type Command } from "vscode-languageserver";
import { latticeChoices, latticeLenses, LatticeView, opticsLensText } from "../../features";
import { sequenceWithId, type SequenceAtStep, type SequenceAtStepId } from "../../../core/lattice";
import type { Part } from "../context";
import type { DocumentParams } from "../../../protocol";
import { onNotification, onRequest } from "../requests";

/** Optics for this many elements come with the lenses; the rest wait until the editor shows theirs. */
const EAGER_ELEMENTS = 20_000;

interface LensData extends DocumentParams {
  sequenceAtStep: SequenceAtStepId;
}

const opening = (data: LensData): Omit<Command, "title"> => ({
  command: "madx.lattice.open",
  arguments: [data.uri, data.sequenceAtStep],
});

export const lattice: Part = (context) => {
  const { connection, workspace } = context;
  const modelOf = async (uri: string): Promise<SequenceAtStep["model"]> =>
    (await workspace.withResults(context.pathOf(uri))).model;

  context.addCodeLenses(async (snapshot) => {
    if (!context.setting("lattice.codeLens", true)) return [];
    const lenses: CodeLens[] = [];
    const computed = new Set<SequenceAtStep>();
    let spent = 0;
    for (const { range, sequenceAtStep, optics } of latticeLenses(snapshot)) {
      const data: LensData = { uri: context.uriOf(snapshot.file.path), sequenceAtStep };
      if (optics && !computed.has(optics) && (spent += optics.use!.layout.nodes.length) <= EAGER_ELEMENTS)
        computed.add(optics);
      const text = !optics ? { title: "Show lattice" } : computed.has(optics) && (await opticsLensText(optics));
      lenses.push(text ? { range, command: { ...text, ...opening(data) } } : { range, data });
    }
    return lenses;
  });
  connection.onCodeLensResolve(async (lens) => {
    const data = lens.data as LensData | undefined;
    if (lens.command || !data) return lens;
    const sequenceAtStep = sequenceWithId(await modelOf(data.uri), data.sequenceAtStep);
    return {
      ...lens,
      command: {
        ...(sequenceAtStep ? await opticsLensText(sequenceAtStep) : { title: "Optics unknown" }),
        ...opening(data),
      },
    };
  });

  const views = new Map<number, LatticeView>();
  onRequest(connection, "madx/lattice/choices", async ({ uri }) => latticeChoices(await modelOf(uri)));
  onNotification(connection, "madx/lattice/close", ({ view }) => void views.delete(view));
  onRequest(connection, "madx/lattice", async ({ view: id, uri, method, argument }) => {
    // With none of the job's files open there is nothing new to see, and asking would analyse it afresh.
    const needsModel = !views.has(id) || (method === "show" && workspace.isOpen(context.pathOf(uri)));
    const model = needsModel ? await modelOf(uri) : views.get(id)!.model;
    if (!views.has(id)) views.set(id, new LatticeView(model, context));
    const view = Object.assign(views.get(id)!, { model });
    return (await (view[method] as (argument: unknown) => unknown)(argument ?? undefined)) ?? null;
  });
  return { codeLensProvider: { resolveProvider: true } };
};
