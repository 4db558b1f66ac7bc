import { DidChangeConfigurationNotification, type Connection, type InitializeParams } from "vscode-languageserver";

/** The client's settings under `madx`, whether it offers them on request, pushes them, or gave them at the start. */
export class Settings {
  private values: unknown;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly params: InitializeParams,
  ) {
    this.values = params.initializationOptions;
  }

  get<T>(name: string, otherwise: T): T {
    const value = name
      .split(".")
      .reduce((section, key) => (section as Record<string, unknown> | null | undefined)?.[key], this.values);
    return typeof value === typeof otherwise ? (value as T) : otherwise;
  }

  onChanged(listener: () => void): void {
    this.listeners.push(listener);
  }

  watch(): void {
    const { connection } = this;
    const { configuration, didChangeConfiguration } = this.params.capabilities.workspace ?? {};
    const update = async (pushed: unknown): Promise<void> => {
      const values: unknown = configuration ? await connection.workspace.getConfiguration("madx") : pushed;
      this.values = values ?? this.values;
      for (const listener of this.listeners) listener();
    };
    connection.onDidChangeConfiguration(({ settings }) => void update((settings as { madx?: unknown } | null)?.madx));
    if (didChangeConfiguration?.dynamicRegistration)
      void connection.client.register(DidChangeConfigurationNotification.type, { section: "madx" });
    if (configuration) void update(undefined);
  }
}
