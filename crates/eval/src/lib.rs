//! A checking evaluator for Whittle's IR.
