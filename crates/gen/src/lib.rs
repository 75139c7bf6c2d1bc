//! Native code generation for Whittle's IR, on Cranelift.
