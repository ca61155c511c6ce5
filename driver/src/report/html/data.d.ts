// The data that html.rs embeds in the page. driver/report.schema.json describes `Report` in full.

interface PageData {
  report: JarwardReport;
  automata: Record<string, Automaton>;
  excerpts: Record<string, Record<number, string>>;
  meanings: Record<string, string>;
}

interface Automaton {
  states: string[];
  letters: string[];
  start: number;
  accepting: boolean[];
  recurring: boolean[];
  moves: (number | null)[][];
}

interface Counts {
  reported: number;
  unproven: number;
  suppressed: number;
  baselined: number;
}

interface JarwardReport {
  tool: { version: string };
  summary: Counts & { classes: number; entry_points: number; unreached_roots: number };
  guidelines: Guideline[];
  causes: Cause[];
  findings: Finding[];
  unproven: { guideline: string; sink: string | null; location: Place; widened: Step | null }[];
  assumptions: Assumption[];
  warnings: string[];
}

interface Guideline extends Counts {
  name: string;
  description: string;
  cwe: number | null;
  help: string | null;
  verdict: string;
  lacks_source: boolean;
  sinks: { proved: number; violated: number; unproven: number };
}

interface Cause {
  message: string;
  location: Place;
  findings: number[];
}

interface Finding {
  guideline: string;
  severity: string;
  fingerprint: string;
  message: string;
  location: Place;
  sink: string | null;
  failure: Failure;
  entry: Place;
  entry_is_unreached: boolean;
  sources: { name: string; location: Place }[];
  traces: Step[][];
  outlines: (Step & { count: number })[][];
  baseline_note: string | null;
}

interface Step {
  message: string;
  location: Place;
}

interface Failure {
  word: string[];
  state: string;
  letter: string | null;
  reason: string;
}

interface Assumption {
  kind: string;
  subject: string;
  count: number;
  location: Place | null;
}

interface Place {
  class: string;
  method: string;
  file: string;
  line: number | null;
}
