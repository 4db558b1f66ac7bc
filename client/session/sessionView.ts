import { basename, join } from "node:path";
import { commands, Disposable, EventEmitter, ThemeIcon, TreeItem, TreeItemCollapsibleState, Uri, window } from "vscode";
import type { SessionItem, SessionItemKind } from "../../runner/madx";
import { describeError } from "../../core/project";
import { showError } from "../notifications";
import type { LiveSession } from "./liveSession";

type Row = TreeItem & { children?: () => Promise<Row[]> };

const { Collapsed, Expanded, None } = TreeItemCollapsibleState;
const PAGE = 100;
const KINDS: Record<SessionItemKind, { title: string; icon: string }> = {
  variables: { title: "Variables", icon: "symbol-variable" },
  elements: { title: "Elements", icon: "magnet" },
  sequences: { title: "Sequences", icon: "list-ordered" },
  tables: { title: "Tables", icon: "table" },
};

/** What the session holds. MAD-X is asked only about the rows that are unfolded, a page at a time. */
export class SessionView implements Disposable {
  private readonly changed = new EventEmitter<void>();
  private readonly pages = new Map<SessionItemKind, number>();
  private roots: Row[] = [];
  private search = "";
  private hasBeenShown = false;
  private readonly view = window.createTreeView<Row>("madx.session", {
    treeDataProvider: {
      onDidChangeTreeData: this.changed.event,
      getChildren: (row) =>
        row ? row.children?.().catch((error: unknown) => [new TreeItem(describeError(error))]) : this.roots,
      getTreeItem: (row) => row,
      getParent: () => undefined,
    },
  });
  private readonly registrations: Disposable;

  constructor(
    private readonly session: LiveSession,
    private readonly tableFolder: string,
  ) {
    this.registrations = Disposable.from(
      this.view,
      session.onDidChange(() => this.refresh()),
      commands.registerCommand("madx.session.search", () => this.askForSearch()),
      commands.registerCommand("madx.session.openTable", (table: string) => this.openTable(table)),
      commands.registerCommand("madx.session.showMore", (kind: SessionItemKind) => {
        this.pages.set(kind, (this.pages.get(kind) ?? 1) + 1);
        this.refresh();
      }),
    );
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private refresh(): void {
    const { session, search } = this;
    const whenIdle = session.isLive ? basename(session.cwd) : "ended";
    this.view.description = session.isBusy ? "running…" : whenIdle;
    this.view.message = search && session.isLive ? `Names that contain "${search}"` : undefined;
    if (session.isBusy) return;
    const kinds = session.isLive ? (Object.keys(KINDS) as SessionItemKind[]) : [];
    this.roots = kinds.map((kind) =>
      Object.assign(new TreeItem(KINDS[kind].title, search ? Expanded : Collapsed), {
        id: `${kind} ${search}`,
        children: () => this.rowsOf(kind),
      }),
    );
    this.changed.fire();
    // Shown once, so that the user finds it; after that the side bar stays as the user leaves it.
    if (!this.hasBeenShown && this.roots[0]) void this.view.reveal(this.roots[0], { select: false, focus: false });
    this.hasBeenShown ||= session.isLive;
  }

  private async rowsOf(kind: SessionItemKind): Promise<Row[]> {
    const count = PAGE * (this.pages.get(kind) ?? 1);
    const { items = [], total = 0 } =
      (await this.session.ask((madx) => madx.list({ kind, search: this.search, count }))) ?? {};
    const more = new TreeItem(`${(total - count).toLocaleString("en")} more…`);
    more.command = { title: "Show More", command: "madx.session.showMore", arguments: [kind] };
    return [...items.map((item) => this.rowOf(kind, item)), ...(total > count ? [more] : [])];
  }

  private rowOf(kind: SessionItemKind, { name, detail, formula }: SessionItem): Row {
    const row: Row = new TreeItem(name, kind === "elements" ? Collapsed : None);
    row.description = formula ? `${detail}  := ${formula}` : detail;
    row.iconPath = new ThemeIcon(KINDS[kind].icon);
    if (kind === "tables") row.command = { title: "Open", command: "madx.session.openTable", arguments: [name] };
    if (kind !== "elements") return row;
    row.children = async () =>
      ((await this.session.ask((madx) => madx.attributes({ element: name }))) ?? []).map((item) =>
        this.rowOf("variables", item),
      );
    return row;
  }

  private async askForSearch(): Promise<void> {
    const prompt = "Type part of a name, in upper or lower case. Leave empty to show all names.";
    const search = await window.showInputBox({ title: "Search the Session", prompt, value: this.search });
    if (search === undefined) return;
    this.search = search.trim();
    this.pages.clear();
    this.refresh();
  }

  private async openTable(table: string): Promise<void> {
    try {
      const path = join(this.tableFolder, `${table.replace(/[^\w.]/g, "_")}.tfs`);
      await this.session.ask((madx) => madx.writeTable({ table, path }));
      if (this.session.isLive) await commands.executeCommand("madx.table.open", Uri.file(path));
    } catch (error) {
      void showError(describeError(error));
    }
  }
}
