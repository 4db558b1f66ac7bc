// The shell script that a node runs for one task. It needs only MAD-X and the tools that every Unix has.
import type { PackedJob } from "../../madx";
import { ONE_THREAD } from "../localLimits";
import { BRIDGE_FILE, JOB_FOLDER, OUTPUT_FOLDER, outputFile, taskFile } from "./paths";

/** In a task's file: begins a part, and is followed by the sed commands that put its values into the job. */
export const PART_LINE = "!~~part";
/** In a task's file: the next part needs a new MAD-X. */
export const RESTART_LINE = "!~~restart";
/** MAD-X prints this as it begins a part. */
export const PART_BEGUN = "~~part";
/** In the output: ends the log of one MAD-X, and is followed by its exit status and the number of parts begun. */
export const MADX_ENDED = "\n~~ended ";
export const TIMED_OUT = "timeout";
/** The end of a complete output. */
export const TASK_DONE = "~~done\n";

export interface NodeCommand {
  words: string[];
  /** The words start a Python, which is to run cpymad. */
  isPython: boolean;
  /** A node that lacks this program takes the `madx` on its PATH. */
  isGuess: boolean;
}

export function taskScript(batch: string, job: PackedJob, madx: NodeCommand, timeout: number | undefined): string {
  const [input, output] = [taskFile(batch, "$task"), outputFile(batch, "$task")];
  const threads = Object.entries(ONE_THREAD).map(([name, count]) => `${name}=${count}`);
  return String.raw`#!/bin/sh
# Runs one task of a study. To try it by hand, give the number of the task.
exec >&2
task=${"${1:-$SLURM_ARRAY_TASK_ID}"}
home=$PWD
mkdir -p ${OUTPUT_FOLDER}
fail() { echo "$1"; exit 1; }

# HTCondor puts the task's file beside this script.
input="$home/${input}"
[ -f "$input" ] || input="$home/$(basename "$input")"
set -- ${madx.words.map(quoted).join(" ")}${madx.isPython ? ` "$home/${BRIDGE_FILE}"` : ""}
${madx.isGuess ? 'command -v "$1" >/dev/null || set -- madx' : ""}
command -v "$1" >/dev/null || fail "$1 was not found on $(uname -n). Set \"madx\" in the study's \"executor\" to the path of MAD-X on the nodes."
export ${threads.join(" ")} GFORTRAN_UNBUFFERED_PRECONNECTED=y

# Each task has its own copy of the job, which may write files.
work=$(mktemp -d) || fail "Cannot make a temporary folder."
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
cwd=${quoted(job.cwd)}
copies=${quoted(job.copies)}
cp -R ${JOB_FOLDER} "$work/job" && cd "$work/job/$cwd" || fail "Cannot copy the job to $work."

count() { LC_ALL=C grep -a -c "$@"; }
${timeout ? watchdog(timeout) : ""}
parts=$(count '^${PART_LINE}' "$input") || fail "Cannot read $input."
done=0
while [ "$done" -lt "$parts" ]; do
  LC_ALL=C awk -v done="$done" '/^${PART_LINE}/ { part++ } !part || part > done { print }
    part > done && /^${RESTART_LINE}/ { exit }' <"$input" >"$copies/task.madx" || fail "Cannot write to $work."
  values=$(LC_ALL=C sed -n 's/^${PART_LINE} //p' "$copies/task.madx")
  if [ -n "$values" ]; then
    for file in "$home/${JOB_FOLDER}/$cwd/$copies"/*; do
      LC_ALL=C sed "$values" "$file" >"$copies/$(basename "$file")" || fail "Cannot write to $work."
    done
  fi

  rm -f "$work/pipe" "$work/late"
  mkfifo "$work/pipe" || fail "Cannot make a pipe in $work."
  cat "$work/pipe" >"$work/log" &
  reader=$!
  "$@" "$copies/task.madx" </dev/null >"$work/pipe" 2>&1 &
  madx=$!
  ${timeout ? "watch >/dev/null 2>&1 &" : ""}
  wait "$madx"
  status=$?
  ${timeout ? "kill $! 2>/dev/null" : ""}
  wait "$reader" || [ -f "$work/late" ] || fail "Cannot write to $work."
  [ -f "$work/late" ] && status=${TIMED_OUT}

  case $status in 129 | 130 | 137 | 143) fail "MAD-X was killed, perhaps for lack of time or memory." ;; esac
  begun=$(count '^${PART_BEGUN}$' "$work/log") || fail "$(grep -a . "$work/log" | tail -n 3)"
  { cat "$work/log" && printf '\n${MADX_ENDED.trim()} %s %s\n' "$status" "$begun"; } >>"$work/output" ||
    fail "Cannot write to $work."
  done=$((done + begun))
done

cd "$home" && echo '${TASK_DONE.trim()}' >>"$work/output" && cp "$work/output" "${output}.$$" &&
  mv "${output}.$$" "${output}" || fail "Cannot write the output to $home."
`;
}

/** Ends a MAD-X that has begun no new part for that long. */
function watchdog(seconds: number): string {
  return `watch() {
  seen=0
  idle=0
  until [ "$seen" -gt 0 ] && [ "$idle" -ge ${Math.ceil(seconds)} ]; do
    sleep 1
    now=$(count '^${PART_BEGUN}$' "$work/log")
    [ "$now" = "$seen" ] && idle=$((idle + 1)) || idle=0
    seen=$now
  done
  : >"$work/late"
  kill -9 "$madx" "$reader"
}`;
}

function quoted(word: string): string {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
