//! The Whittle compiler as a library: from source files to checked and running programs.
