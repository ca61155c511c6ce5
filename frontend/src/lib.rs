//! Archives and class files to IR.
