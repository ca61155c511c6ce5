//! The `jarward` binary.

fn main() {
    jarward::main();
}
