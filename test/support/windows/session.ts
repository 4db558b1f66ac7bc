// A program for the Windows tests: sends each argument after the first to a session, and prints what came of it.
import { numbersOf } from "../../../grammars/tfs";
import "../../../runner/files/install";
import { findEngine } from "../../../runner/madx/findEngine";
import { MadxSession } from "../../../runner/madx/session";

async function main([configured, ...requests]: string[]): Promise<void> {
  const session = await MadxSession.start({ engine: await findEngine({ configured }), cwd: process.cwd() });
  const messages = [];
  for (const request of requests) messages.push(...(await session.send(request)).messages);
  const [kf] = await session.evaluate(["kf"]);
  const length = numbersOf(await session.table("summ"), "length")?.[0];
  await session.dispose();
  console.log(JSON.stringify({ messages, kf, length }));
}

void main(process.argv.slice(2));
