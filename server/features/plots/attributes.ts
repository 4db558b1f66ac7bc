import { Formula, listSetting, Scope, textSetting, type CommandRun, type Model } from "../../../core/model";

/** A command's attributes as MAD-X has them when it runs it. What is absent, or only a run knows, is undefined. */
export class Attributes {
  private readonly scope: Scope;

  constructor(
    model: Model,
    private readonly run: Pick<CommandRun, "settings" | "site">,
  ) {
    this.scope = new Scope(model, run.site.step);
  }

  numbers(name: string): (number | undefined)[] {
    const items: unknown[] = [this.run.settings.get(name)?.value].flat();
    const values = items.map((item) => (item instanceof Formula ? this.scope.resolve(item) : item));
    return values.map((value) => (typeof value === "number" ? value : undefined));
  }

  number(name: string): number | undefined {
    return this.numbers(name)[0];
  }

  /** `bare` is what the attribute means where it is named with no value. */
  code(name: string, bare: number): number | undefined {
    return this.run.settings.get(name)?.argument?.operator === "" ? bare : this.number(name);
  }

  flag(name: string): boolean {
    return Boolean(this.number(name));
  }

  text(name: string): string | undefined {
    return textSetting(this.run, name);
  }

  words(name: string): readonly string[] {
    return listSetting(this.run, name);
  }
}

/** The commands before this one, the latest last. */
export const commandsBefore = (model: Model, { site }: CommandRun): CommandRun[] =>
  model.commands.filter((run) => run.site.step < site.step);

/** What the SETPLOT commands since the last RESPLOT add up to. */
export function plotOptions(model: Model, plot: CommandRun): Attributes {
  const earlier = commandsBefore(model, plot);
  const since = earlier.slice(earlier.findLastIndex(({ name }) => name === "resplot") + 1);
  return new Attributes(model, {
    site: plot.site,
    settings: new Map(since.flatMap(({ name, settings }) => (name === "setplot" ? [...settings] : []))),
  });
}
