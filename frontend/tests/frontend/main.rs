//! Tests of the frontend through its public interface.

mod archives;
mod assembler;
mod bytecode;
mod inputs;
mod javac;
mod mutation;
mod snapshots;
mod stack;
