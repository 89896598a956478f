//! `.catch` programs.
