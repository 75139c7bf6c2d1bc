//! Diagnostics of the Whittle compiler, as text or JSON.
