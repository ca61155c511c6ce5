//! Reads `[monoid]` and checks the monoid laws, on which the soundness of concatenation rests.

use super::alphabet::Alphabet;
use super::automaton::{Draft, add_state, state_set};
use super::document::{Node, Result};
use super::{BitSet, State};

pub(super) fn read(section: &Node, alphabet: &mut Alphabet) -> Result<Draft> {
    section.allow_keys(&["elements", "table", "allowed", "letters"])?;
    let mut elements: Vec<String> = Vec::new();
    for item in section.require("elements", r#"["U", "T"]"#)?.some_items()? {
        let name = item.text()?;
        if elements.iter().any(|known| known == name) {
            return Err(item.at.error(format!("the element `{name}` is listed twice"), "remove one"));
        }
        add_state(&mut elements, name, &item.at)?;
    }
    let rows = section.require("table", r#"[["U", "T"], ["T", "T"]]"#)?;
    let table = read_table(rows, &elements)?;
    check_laws(&table, rows, &elements)?;
    let allowed = section.require("allowed", &format!("[\"{}\"]", elements[0]))?;
    let allowed = state_set(allowed, "element", &elements)?;

    let mut images = Vec::new();
    for entry in section.require("letters", &format!("{{ ok = \"{}\" }}", elements[0]))?.entries()? {
        alphabet.declare(&entry.key, &entry.at)?;
        images.push(entry.node.one_of("element", &elements)?);
    }
    alphabet.closed = true;

    let mut doomed: BitSet = 0;
    for (element, row) in table.iter().enumerate() {
        doomed |= BitSet::from(row.iter().all(|product| allowed >> product & 1 == 0)) << element;
    }
    let successors: Vec<Vec<State>> =
        table.iter().map(|row| images.iter().map(|&image| row[image] as State).collect()).collect();
    Ok(Draft::of_monoid(elements, allowed, doomed, &successors))
}

fn read_table(rows: &Node, elements: &[String]) -> Result<Vec<Vec<usize>>> {
    let expect_length = |node: &Node, what: &str| match node.items().len() {
        length if length == elements.len() => Ok(()),
        length => Err(node.at.error(
            format!("expected {} {what}, found {length}", elements.len()),
            "the table has one row and one column for each element, in the order of `elements`",
        )),
    };
    expect_length(rows, "rows")?;
    let read_row = |row: &Node| {
        expect_length(row, "columns")?;
        row.items().iter().map(|cell| cell.one_of("element", elements)).collect()
    };
    rows.items().iter().map(read_row).collect()
}

fn check_laws(table: &[Vec<usize>], rows: &Node, names: &[String]) -> Result<()> {
    let cell = |row: usize, column: usize| &rows.items()[row].items()[column].at;
    let size = names.len();
    for (a, b) in (0..size).flat_map(|element| [(0, element), (element, 0)]) {
        if table[a][b] != a + b {
            let [neutral, expected, found] = [0, a + b, table[a][b]].map(|element| &names[element]);
            return Err(cell(a, b).error(
                format!("`{neutral}` is not neutral: {} · {} is {found}", names[a], names[b]),
                format!("write \"{expected}\" here, or list the neutral element first"),
            ));
        }
    }
    for (a, b, c) in (0..size.pow(3)).map(|index| (index / size / size, index / size % size, index % size)) {
        let (left, right) = (table[table[a][b]][c], table[a][table[b][c]]);
        if left != right {
            let at = cell(a, b);
            let [a, b, c, left, right] = [a, b, c, left, right].map(|element| &names[element]);
            return Err(at.error(
                format!(
                    "the table is not associative: ({a} · {b}) · {c} is {left}, {a} · ({b} · {c}) is {right}"
                ),
                "correct one of these products, or give an [automaton] instead",
            ));
        }
    }
    Ok(())
}
