// A recording in Chrome's Trace Event Format, which Perfetto opens. Viewers skip `otherData`, where the graph is:
// `farfieldTrace` is the format's version, and recording.ts gives the layout of `recording`. test/fixtures holds one.
import { FarfieldError } from "@farfield/core";
import { z } from "zod";
import { messageOf } from "../runner/failure.js";
import { recordingSchema, type Recording } from "./recording.js";

const FORMAT = 1;

const microseconds = (seconds: number): number => Math.floor(seconds * 1e6);

/** Viewers treat the ids 0 as the system's own, so processes and threads count from 1. */
function slice(name: string, process: number, thread: number, start: number, seconds: number): object {
  const ts = microseconds(Math.max(start, 0));
  const dur = Math.max(microseconds(start + seconds) - ts, 0);
  return { name, ph: "X", pid: process + 1, tid: thread + 1, ts, dur };
}

function eventsOf({ seconds, processes, calls, executions, stages }: Recording): object[] {
  const names = processes.map(({ name }, id) => ({
    name: "process_name",
    ph: "M",
    pid: id + 1,
    args: { name },
  }));
  const ofJob = stages.flatMap(({ start, ownSeconds }, k) => [
    slice(`stage ${k + 1}`, 0, 0, start, (stages.at(k + 1)?.start ?? seconds) - start),
    slice("job", 0, 0, start, ownSeconds),
  ]);
  const ofTasks = executions.map(({ call, process, thread, start, seconds: own }) => ({
    ...slice(calls[call].task, process, thread, start, own),
    args: { call },
  }));
  return [...names, ...ofJob, ...ofTasks];
}

export function encodeTrace(recording: Recording): string {
  const otherData = { farfieldTrace: FORMAT, recording };
  return `${JSON.stringify({ traceEvents: eventsOf(recording), otherData })}\n`;
}

const envelopeSchema = z.object({
  otherData: z.object({ farfieldTrace: z.number(), recording: z.unknown() }),
});

/** `path` is for the messages. */
export function decodeTrace(text: string, path: string): Recording {
  const refusal = (problem: string): FarfieldError =>
    new FarfieldError("INVALID_FILE", `${path}: ${problem}`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw refusal(`it is not JSON (${messageOf(error)}); expected a file from --trace`);
  }
  const otherData = envelopeSchema.safeParse(json).data?.otherData;
  if (otherData === undefined)
    throw refusal("it has no task graph under otherData; expected a file from --trace");
  if (otherData.farfieldTrace !== FORMAT)
    throw refusal(`it is a trace of format ${otherData.farfieldTrace}; this version reads format ${FORMAT}`);
  const { data, error } = recordingSchema.safeParse(otherData.recording);
  if (data) return data;
  const [{ path: where, message }] = error.issues;
  throw refusal(`the trace is damaged at ${["recording", ...where].join(".")}: ${message}`);
}
