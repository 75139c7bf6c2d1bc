//! Specialisation, layouts and the optimising IR of the Whittle compiler.
