//! Tests of which flow facts salsa computes again.
