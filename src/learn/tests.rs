//! The bundled lessons solved, the marking, added files and remembered progress.
