// Draws a guideline's automaton, with the path of a rejected word marked.
"use strict";

/* exported drawAutomaton */

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ name: string, kind: string, accepting: boolean, x: number, y: number, width: number }} Box */
/** @typedef {{ from: number, to: number, letters: string[], taken: string[], failing: boolean }} Move */

const BOX_HEIGHT = 30;
const ROW_HEIGHT = 84;
const COLUMN_GAP = 130;
const PATH_COLUMNS = 3;
const CHARACTER_WIDTH = 7.3;
/** In an automaton with more states, only the moves of the word carry their letters. */
const FULLY_LABELLED = 6;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * One move for each pair of states. A missing move leads to a further state, the violation.
 * @param {Automaton} automaton
 * @param {Failure} failure
 */
function movesOf(automaton, failure) {
  /** @type {Map<string, Move>} */
  const moves = new Map();
  const between = (/** @type {number} */ from, /** @type {number} */ to) => {
    const move = moves.get(`${from} ${to}`) ?? { from, to, letters: [], taken: [], failing: false };
    moves.set(`${from} ${to}`, move);
    return move;
  };
  automaton.moves.forEach((row, from) => {
    row.forEach((to, letter) => to !== null && between(from, to).letters.push(automaton.letters[letter]));
  });
  const next = (/** @type {number} */ state, /** @type {string} */ letter) =>
    automaton.moves[state][automaton.letters.indexOf(letter)] ?? null;

  let state = automaton.start;
  const visited = [state];
  for (const letter of failure.letter === null ? failure.word : failure.word.slice(0, -1)) {
    const to = next(state, letter);
    if (to === null) break;
    const move = between(state, to);
    if (!move.taken.includes(letter)) move.taken.push(letter);
    state = to;
    visited.push(to);
  }
  const last = Math.max(automaton.states.indexOf(failure.state), 0);
  let end = last;
  if (failure.letter !== null) {
    end = next(last, failure.letter) ?? automaton.states.length;
    Object.assign(between(last, end), { taken: [failure.letter], failing: true });
  }
  return { moves: [...moves.values()], visited: [...new Set([...visited, last, end])], end };
}

/** @param {Move} move */
function isTaken(move) {
  return move.taken.length > 0;
}

/**
 * Puts the states in columns: those on the word's path in the first row, and each other one to the right
 * of the state from which it is first reached.
 * @param {Move[]} moves
 * @param {number} start
 */
function columnsByDepth(moves, start) {
  const depths = new Map([[start, 0]]);
  for (const followed of [moves.filter(isTaken), moves]) {
    for (const [state, depth] of depths) {
      for (const move of followed) {
        if (move.from === state && !depths.has(move.to)) depths.set(move.to, depth + 1);
      }
    }
  }
  /** @type {number[][]} */
  const columns = [];
  for (const [state, depth] of depths) (columns[depth] ??= []).push(state);
  return columns;
}

/**
 * Winds a long path to and fro, so that it fits the page.
 * @param {number[]} path
 */
function columnsOfPath(path) {
  /** @type {number[][]} */
  const columns = [];
  path.forEach((state, index) => {
    const [row, step] = [Math.floor(index / PATH_COLUMNS), index % PATH_COLUMNS];
    (columns[row % 2 ? PATH_COLUMNS - 1 - step : step] ??= [])[row] = state;
  });
  return columns;
}

/**
 * Gives each box in the columns its position, and returns the size of the drawing.
 * @param {Box[][]} columns
 */
function layOut(columns) {
  let left = 40;
  for (const column of columns) {
    const width = Math.max(...column.flat().map((box) => box.width));
    column.forEach((box, row) => Object.assign(box, { x: left + width / 2, y: 60 + row * ROW_HEIGHT }));
    left += width + COLUMN_GAP;
  }
  const rows = Math.max(...columns.map((column) => column.length));
  return { width: left - COLUMN_GAP + 60, height: 20 + rows * ROW_HEIGHT };
}

/**
 * Where the line from the middle of a box towards a point leaves the box.
 * @param {Box} box
 * @param {Point} towards
 */
function border(box, towards) {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const scale = Math.min((box.width / 2 + 2) / Math.abs(dx), (BOX_HEIGHT / 2 + 2) / Math.abs(dy));
  return { x: box.x + dx * scale, y: box.y + dy * scale };
}

/**
 * A curved arrow.
 * @param {Point} from
 * @param {Point} control
 * @param {Point} to
 */
function arrow(from, control, to) {
  const angle = (Math.atan2(to.y - control.y, to.x - control.x) * 180) / Math.PI;
  return [
    shape("path", { class: "line", d: `M${from.x} ${from.y}Q${control.x} ${control.y} ${to.x} ${to.y}` }),
    shape("path", { class: "head", d: "M1 0L-8 4V-4Z", transform: `translate(${to.x} ${to.y}) rotate(${angle})` }),
  ];
}

/**
 * @param {Move} move
 * @param {Box[]} boxes
 * @param {boolean} labelled
 */
function drawMove(move, boxes, labelled) {
  const [source, target] = [boxes[move.from], boxes[move.to]];
  const top = source.y - BOX_HEIGHT / 2 - 1;
  let [from, to] = [{ x: source.x - 12, y: top }, { x: source.x + 12, y: top }];
  let control = { x: source.x, y: top - 44 };
  let label = { x: source.x, y: top - 22 };
  if (source !== target) {
    // Every arrow bends to its left, so that the two between a pair of states stay apart.
    const [dx, dy] = [target.x - source.x, target.y - source.y];
    const length = Math.hypot(dx, dy);
    const bend = Math.min(0.2, 90 / length);
    control = { x: source.x + dx / 2 + dy * bend, y: source.y + dy / 2 - dx * bend };
    [from, to] = [border(source, control), border(target, control)];
    label = { x: (from.x + to.x) / 4 + control.x / 2, y: (from.y + to.y) / 4 + control.y / 2 };
  }
  const taken = isTaken(move);
  const letters = taken ? move.taken : move.letters;
  const text = letters.length > 2 && !taken ? `${letters[0]} +${letters.length - 1}` : letters.join(", ");
  return shape(
    "g",
    { class: `move ${move.failing ? "failing" : taken ? "taken" : ""}` },
    shape("title", {}, `${source.name} → ${target.name}: ${(move.failing ? move.taken : move.letters).join(", ")}`),
    ...arrow(from, control, to),
    taken || labelled ? shape("text", label, text) : "",
  );
}

/** @param {Box} box */
function drawState(box) {
  const frame = (/** @type {number} */ inset) =>
    shape("rect", {
      x: box.x - box.width / 2 + inset,
      y: box.y - BOX_HEIGHT / 2 + inset,
      width: box.width - 2 * inset,
      height: BOX_HEIGHT - 2 * inset,
      rx: BOX_HEIGHT / 2 - inset,
    });
  const name = shape("text", { x: box.x, y: box.y }, box.name);
  return shape("g", { class: `state ${box.kind}` }, frame(0), box.accepting ? frame(3.5) : "", name);
}

/**
 * @param {Automaton} automaton
 * @param {Failure} failure
 * @param {boolean} whole Whether to draw the states and moves that are off the path too.
 */
function drawAutomaton(automaton, failure, whole) {
  const { moves, visited, end } = movesOf(automaton, failure);
  const boxes = [...automaton.states, "violation"].map((plain, state) => {
    const name = automaton.recurring[state] ? `${plain} ↻` : plain;
    const width = name.length * CHARACTER_WIDTH + 30;
    return { name, kind: "", accepting: automaton.accepting[state] ?? false, x: 0, y: 0, width };
  });
  for (const state of visited) boxes[state].kind = state === end ? "failing" : "taken";

  const path = moves.filter(isTaken);
  const columns = whole ? columnsByDepth(moves, automaton.start) : columnsOfPath(visited);
  const size = layOut(columns.map((column) => column.map((state) => boxes[state])));
  const placed = columns.flat();
  const others = whole ? moves.filter((move) => !isTaken(move) && placed.includes(move.from)) : [];
  const draw = (/** @type {Move} */ move) => drawMove(move, boxes, automaton.states.length <= FULLY_LABELLED);
  const start = boxes[automaton.start];
  const entry = { x: 4, y: start.y };
  return shape(
    "svg",
    { ...size, role: "img", "aria-label": failure.reason },
    shape("g", { class: "move taken" }, ...arrow(entry, entry, border(start, entry))),
    ...others.map(draw),
    ...placed.map((state) => drawState(boxes[state])),
    ...path.map(draw),
  );
}
