//! Finds the modules of a program and resolves them in dependency order.
