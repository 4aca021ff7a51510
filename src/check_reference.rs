//! docs/rules lists what the bundled profiles hold.
