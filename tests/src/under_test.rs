//! jarward, linked for the tests.

fn main() {
    jarward::main();
}
